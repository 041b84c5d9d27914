-- Which types meet in which type.
@value := NULL ; true ; 2Y ; 2 ; 2L ; 2F ; 2D ; 2.5 ; '2' ; X'32' ; DATE '2020-01-02' ; TIMESTAMP '2020-01-02 03:04:05' ; INTERVAL 2 DAY
@value + @value
@value = @value
coalesce(@value, @value)
@number := NULL ; 7Y ; 7L ; 7F ; 7.5 ; '7'
@number / @number
@number div @number
@number IN (@number)
greatest(@number, @number)
@number & @number
@nested := array(1) ; array(1.5) ; array('1') ; array(NULL) ; named_struct('a', 1) ; named_struct('b', 1) ; named_struct('A', 1L) ; map(1, 1) ; map('1', 1.5)
if(true, @nested, @nested)
@nested <= @nested
