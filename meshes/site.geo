// A made-up site of 100 m by 60 m: 4 m of loess over 16 m of chalk, in prisms refined round a well at (60, 30).
coarse = 14;
Point(1) = {0, 0, 0, coarse};
Point(2) = {100, 0, 0, coarse};
Point(3) = {100, 60, 0, coarse};
Point(4) = {0, 60, 0, coarse};
Point(5) = {60, 30, 0, 3};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Point{5} In Surface{1};

// Each extrusion returns its top, its volume, and then its four sides.
chalk[] = Extrude {0, 0, 16} { Surface{1}; Layers{8}; Recombine; };
loess[] = Extrude {0, 0, 4} { Surface{chalk[0]}; Layers{4}; Recombine; };

Physical Volume("chalk") = {chalk[1]};
Physical Volume("loess") = {loess[1]};
Physical Surface("ground surface") = {loess[0]};
Physical Surface("river") = {chalk[3]};
Physical Surface("upland") = {chalk[5]};
