@function := sqrt ; cbrt ; exp ; expm1 ; ln ; log2 ; log10 ; log1p ; sin ; cot ; asin ; cosh ; asinh ; acosh ; atanh ; degrees ; radians ; rint ; sign ; ceil ; floor
@x := -0.0D ; -1 ; 0.5 ; 1e300 ; double('NaN')
@function(@x)
pow(@x, @x)
log(@x, 2)
atan2(@x, -1)
@round := round ; bround ; ceil ; floor
@value := 125Y ; -9223372036854775805L ; -99.95 ; 2.675D ; 0.25F ; '1.5' ; NULL
@scale := -20 ; -1 ; 0 ; 1 ; 2
@round(@value, @scale)
@integer := -1Y ; -2147483648 ; 5L ; -9223372036854775807L ; NULL
@shift := shiftleft ; shiftright ; shiftrightunsigned
@count := -1 ; 0 ; 33
@shift(@integer, @count)
bit_count(@integer)
bit_get(@integer, @count)
bin(@integer)
hex(@integer)
factorial(@integer)
@digits := '' ; ' -1 ' ; '7fffffffffffffff' ; '-8000000000000000' ; '10000000000000000' ; '1g1'
@base := 10 ; -10 ; 37
conv(@digits, 16, @base)
hex(unhex(@digits))
hex('😀')
width_bucket(@x, 1, -1, 4)
width_bucket(1, 0, @x, 4)
SELECT rand(42), randn(42), uniform(-5, 5, 42), uniform(0.5, 10, 42) FROM range(0, 9, 1, 1)
