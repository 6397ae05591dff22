// Three unit cubes in a row: hexahedra, then tetrahedra that meet them through pyramids, then prisms.
Point(1) = {0, 0, 0, 0.5};
edge[] = Extrude {0, 1, 0} { Point{1}; Layers{2}; };
face[] = Extrude {0, 0, 1} { Curve{edge[1]}; Layers{2}; Recombine; };
bricks[] = Extrude {1, 0, 0} { Surface{face[1]}; Layers{2}; Recombine; };
free[] = Extrude {1, 0, 0} { Surface{bricks[0]}; };
wedges[] = Extrude {1, 0, 0} { Surface{free[0]}; Layers{2}; Recombine; };

Physical Volume("rock") = {bricks[1], free[1], wedges[1]};
Physical Volume("middle third") = {free[1]};
Physical Surface("inlet") = {face[1]};
Physical Surface("outlet") = {wedges[0]};
