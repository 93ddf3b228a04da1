% bvx epr 1
% Arguments spell a bit's index, high digit first: o is 0, l is 1.
% word x0 key 3
% word x1 copy 3
% bool x2 armed
% word x3 spare 2
% function x4 flip 1 2
cnf(o,axiom,~one(o)).
cnf(l,axiom,one(l)).
cnf(1,axiom,~x5|x6|p0(o,o)|p0(o,l)|p0(l,o)).
cnf(2,axiom,x5|~x6|p0(o,o)|p0(o,l)|p0(l,o)).
cnf(3,axiom,~x5|~x6).
cnf(4,axiom,x5|x6).
cnf(5,axiom,p1(A,o)|p2).
cnf(6,axiom,~p2|p3(o,o)|p3(o,l)|p3(l,o)).
cnf(7,axiom,p4(l,A)|~x7).
cnf(8,axiom,~p3(l,A)|x7).
cnf(9,axiom,~p0(l,A)|x7).
cnf(10,axiom,p4(o,l)).
cnf(11,axiom,~p0(o,l)).
cnf(12,axiom,~p3(o,o)).
cnf(13,axiom,~p0(o,o)).
cnf(14,axiom,~p3(l,A)).
cnf(15,axiom,~p2|x7).
cnf(16,axiom,p4(o,A)).
cnf(17,axiom,p1(A,B)|~p4(l,o)).
cnf(18,axiom,~p1(A,B)|~x4(A,B)|~x4(C,B)|~a0(C,A)).
cnf(19,axiom,x4(A,l)|~x4(B,l)|~a0(B,A)|p2).
cnf(20,axiom,~p1(A,B)|x4(A,B)|x4(C,B)|~a0(C,A)).
cnf(21,axiom,~x4(A,l)|x4(B,l)|~a0(B,A)|p2).
cnf(22,axiom,a0(o,l)).
cnf(23,axiom,a0(l,o)).
