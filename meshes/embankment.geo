// A made-up embankment, 10 m high. Drawn in x and y, it runs as a vertical section.
size = 1.5;
Point(1) = {0, 0, 0, size};
Point(2) = {44, 0, 0, size / 3};
Point(3) = {24, 10, 0, size};
Point(4) = {20, 10, 0, size};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

Physical Surface("fill") = {1};
Physical Curve("upstream") = {4};
Physical Curve("downstream") = {2};
