% bvx epr 1
% Arguments spell a bit's index, high digit first: o is 0, l is 1.
% word x0 key 3
% word x1 copy 3
% bool x2 armed
% word x3 spare 2
% function x4 flip 1 2
cnf(o,axiom,~one(o)).
cnf(l,axiom,one(l)).
cnf(1,axiom,~p0(A,B)|x0(A,B)).
cnf(2,axiom,p1(A,B)|~x0(A,B)).
cnf(3,axiom,x5|~x6|p2(o,o)|p2(o,l)|p2(l,o)).
cnf(4,axiom,~x5|x6|p2(o,o)|p2(o,l)|p2(l,o)).
cnf(5,axiom,~x5|~x6).
cnf(6,axiom,x5|x6).
cnf(7,axiom,~x2|p3(A,B)).
cnf(8,axiom,x2|p3(A,o)).
cnf(9,axiom,~p3(A,B)|~x4(A,B)|~x4(C,B)|~a0(C,A)).
cnf(10,axiom,x2|x4(A,l)|~x4(B,l)|~a0(B,A)).
cnf(11,axiom,~p3(A,B)|x4(A,B)|x4(C,B)|~a0(C,A)).
cnf(12,axiom,x2|~x4(A,l)|x4(B,l)|~a0(B,A)).
cnf(13,axiom,a0(o,l)).
cnf(14,axiom,a0(l,o)).
cnf(15,axiom,~p2(o,l)|~x0(o,l)).
cnf(16,axiom,~p2(o,o)|x0(o,o)).
cnf(17,axiom,~p2(l,A)|x0(l,A)).
cnf(18,axiom,x0(o,l)).
cnf(19,axiom,~x0(o,o)).
cnf(20,axiom,~x2|p0(o,o)|p0(o,l)|p0(l,o)).
cnf(21,axiom,~p0(l,A)).
cnf(22,axiom,x0(l,o)|~x2).
cnf(23,axiom,p1(o,A)).
cnf(24,axiom,~x0(o,l)|x2|~p1(l,o)).
cnf(25,axiom,~x0(o,o)|x2|~p1(o,l)|~p1(l,o)).
cnf(26,axiom,~x0(o,A)|~x1(o,A)).
cnf(27,axiom,x0(o,A)|x1(o,A)).
cnf(28,axiom,~x0(l,o)|~x1(l,o)).
cnf(29,axiom,x0(l,o)|x1(l,o)).
