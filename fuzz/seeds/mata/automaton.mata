@NFA-explicit
%Alphabet-enum a b
%States-enum q0 r
%Initial q0 | q1
%Final q2
%Epsilon e
# c
q0 a q1
q1 a q2
q2 e \
 q0
q0 "a b" r
