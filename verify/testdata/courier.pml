chan wire = [0] of { byte };
byte sum;

proctype receiver() {
	byte got;
end:	do
	:: atomic {
		wire?got;
		sum = sum + got;
		printf("sum %d\n", sum)
	   };
	   atomic { got = 0; assert(sum < 3) }
	od
}

init {
	run receiver();
	if
	:: true ->
		wire!1
	:: true ->
		wire!3
	fi
}
