@text := '' ; ' aB  c ' ; 'é😀ß' ; NULL ; 12.5
@unary := upper ; lower ; initcap ; length ; bit_length ; reverse ; trim ; ascii ; base64 ; soundex ; md5 ; sha1 ; crc32 ; hash ; xxhash64 ; url_encode ; quote ; mask ; is_valid_utf8 ; sentences ; luhn_check
@unary(@text)
@word := '' ; 'a😀b😀c'
@count := -9 ; -1 ; 0 ; 2 ; 9
@counted := left ; right ; repeat ; substr ; lpad
@counted(@word, @count)
substring('a😀b😀c', @count, @count)
rpad('a😀b', @count, @word)
substring_index('a😀b😀c', '😀', @count)
split_part('a😀b😀c', '😀', @count)
split('a,b,,', ',', @count)
locate('😀', 'a😀b😀c', @count)
overlay('a😀b😀c', 'XY', @count)
elt(@count, 'a', 'b')
levenshtein('a😀b', 'xyz', @count)
format_number(-12345.675, @count)
chr(@count * 40)
@needle := '' ; '😀' ; NULL
@search := instr ; contains ; startswith ; endswith ; replace ; split ; find_in_set ; btrim ; regexp_instr ; regexp_substr ; concat ; concat_ws
@search(@word, @needle)
translate('a😀b😀c', '😀ba', @word)
@pattern := '_' ; '%' ; 'a_b%' ; '%\\\\%' ; 'a\\' ; 'A%C' ; '\\a'
'a😀b\nc' LIKE @pattern
'a😀b\nc' ILIKE @pattern
@regex := '(?i)B' ; '\\p{Alpha}+' ; '.$' ; '(a)|(b)' ; '[a-c&&[^b]]' ; '\\Qa😀\\E' ; 'a++' ; '\\w\\b' ; '(' ; '\\s'
regexp_replace('a😀b c\n', @regex, '<$0>')
regexp_extract_all('a😀b c\n', @regex, 0)
regexp_extract('ab', @regex, 2)
regexp_count(@word, '😀')
regexp_count('aéb', @needle)
regexp_replace('aéb c\n', 'x*', '<$0>')
regexp_extract_all('aéb c\n', 'x*', 0)
@number := 0 ; -1.5 ; 1234.567
@format := '999' ; '0,000.00' ; 'S9999.9' ; '9999.999MI' ; '$9999D999PR'
to_char(@number, @format)
try_to_number('1,234.50', @format)
format_string('%5d|%-6s|%08.3f|%x|%e|%,d|%b', 42, '😀', -3.14159D, -1, 12345.678D, 1234567L, NULL)
@charset := 'UTF-16' ; 'ISO-8859-1' ; 'US-ASCII' ; 'nope'
hex(encode('é', @charset))
decode(X'FF41', @charset)
@part := 'HOST' ; 'PATH' ; 'QUERY' ; 'REF' ; 'USERINFO' ; 'FILE'
parse_url('https://me@example.org:8080/a%20b?x=1&y#top', @part)
@hashed := 1Y ; -1L ; -0.0D ; 1.5F ; 12345678901234567890.5 ; true ; DATE '2020-01-01' ; TIMESTAMP '2020-01-01 00:00:00' ; X'FF00FF' ; array(1, NULL) ; struct('a', 2) ; INTERVAL 1 DAY ; repeat('é', 21)
hash(@hashed), xxhash64(@hashed)
