@array := array() ; array(3, NULL, 1, 3) ; array(double('NaN'), -0.0D, 0.0D) ; array('b', '😀', 'B') ; CAST(NULL AS ARRAY<INT>)
@unary := size ; array_size ; array_distinct ; array_compact ; array_max ; array_min ; sort_array ; array_sort ; reverse
@unary(@array)
@binary := array_union ; array_intersect ; array_except ; arrays_overlap ; concat ; arrays_zip
@binary(@array, array(NULL, 3))
@item := 3 ; 3.5 ; NULL ; '3'
@with := array_contains ; array_position ; array_remove ; array_append ; array_prepend
@with(array(3, NULL, 1), @item)
@index := -5 ; -1 ; 0 ; 1 ; 5 ; NULL
@at := element_at ; try_element_at ; get ; array_repeat
@at(array(1, NULL, 3), @index)
array(1, NULL, 3)[@index]
slice(array(1, NULL, 3), @index, 2)
array_insert(array(1, 2), @index, 9)
sequence(1, 3, @index)
array_join(@array, '-', '?')
flatten(array(@array, @array))
transform(@array, (x, i) -> i)
filter(@array, x -> x IS NULL)
exists(@array, x -> x = x)
forall(@array, x -> x = x)
zip_with(@array, array(1), (x, y) -> y)
aggregate(array(1, 2), 0L, (sum, x) -> sum + x, sum -> sum / 2)
aggregate(array(1.5), 0, (sum, x) -> sum + x)
array_sort(array(1, 2, 3), (a, b) -> b - a)
@map := map() ; map(2, 'b', 1, NULL) ; CAST(NULL AS MAP<INT, STRING>)
@ofMap := map_keys ; map_values ; map_entries ; size
@ofMap(@map)
element_at(@map, 2L)
map_contains_key(@map, 1)
map_concat(@map, map(1, 'x'))
map_filter(@map, (k, v) -> v IS NULL)
transform_keys(@map, (k, v) -> 0)
map_zip_with(@map, map(3, 1), (k, a, b) -> b)
map(NULL, 1)
map(1, 2, 3)
map_from_arrays(array(1, 2), array(1))
str_to_map('a:1,b,:')
named_struct('a', 1, 'A', 2)
