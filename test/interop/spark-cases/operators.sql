@operator := + ; - ; * ; / ; % ; div
@left := 127Y ; -2147483648 ; -9223372036854775808L ; 99999999999999999999999999999999999999 ; 0.12345678901234567890123456789012345678 ; -0.0D
@right := 0Y ; -1Y ; 0.3 ; 9007199254740993
@left @operator @right
pmod(@left, @right)
@try := try_add ; try_multiply ; try_divide ; try_mod
@try(@left, -1Y)
@try('x', 0)
@sign := - ; abs ; ~ ; positive
@signed := -128Y ; -2147483648 ; -9223372036854775808L ; -9999999999999999999999999999.99 ; 0.0D ; '1' ; NULL
@sign(@signed)
@double := double('NaN') ; double('inf') ; -0.0D ; 0.0D
@double < @double
@double <=> @double
least(@double, @double)
@double IN (1, 2, 3, 4, 0, double('NaN'))
@truth := true ; false ; NULL
@truth AND @truth
@truth OR @truth
1 IN (@truth, 1)
'\uFFFF' < '😀'
'é' BETWEEN 'a' AND 'z'
1 + 1 BETWEEN NULL AND 1
nullif(1, '1')
nullif(array(1), array(1L))
nanvl(float('NaN'), NULL)
nanvl(NULL, 1F)
isnan('NaN')
zeroifnull(NULL)
CASE WHEN 1 = NULL THEN 1 END
CASE 'a' WHEN 'b' THEN 1 / 0 ELSE 2 END
(1, NULL) = (1, NULL)
(1, 2) IN ((1, 2L), (3, 4L))
