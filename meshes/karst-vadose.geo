// The block of Zeqiraj (2022), 500 m by 200 m by 100 m, cut by three planes whose places are assumed. Cells are smallest round the pipe.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 500, 200, 100};

// Each plane starts level and oversized, is tilted about y to its dip toward -x, and is trimmed to the block.
Rectangle(101) = {180, -100, 100, 400, 400};
Rotate {{0, 1, 0}, {380, 100, 100}, -70 * Pi / 180} {Surface{101};}
Rectangle(102) = {-100, -100, 50, 700, 400};
Rotate {{0, 1, 0}, {250, 100, 50}, -8 * Pi / 180} {Surface{102};}
Rectangle(103) = {-100, 0, 0, 700, 300};
Rotate {{1, 0, 0}, {0, 0, 0}, Pi / 2} {Surface{103};}
Translate {0, 100, -100} {Surface{103};}
joint[] = BooleanIntersection {Surface{101}; Delete;} {Volume{1};};
bedding[] = BooleanIntersection {Surface{102}; Delete;} {Volume{1};};
fault[] = BooleanIntersection {Surface{103}; Delete;} {Volume{1};};
BooleanFragments {Volume{1}; Delete;} {Surface{joint[], bedding[], fault[]}; Delete;}

// Cutting renumbers the surfaces, so they are found again by where they lie.
e = 0.01;
fault[] = Surface In BoundingBox {-e, 100 - e, -e, 500 + e, 100 + e, 100 + e};
outer[] = Abs(CombinedBoundary {Volume{:};});
inner[] = Surface{:};
inner[] -= outer[];
inner[] -= fault[];
joint[] = {};
bedding[] = {};
For k In {0 : #inner[] - 1}
  box[] = BoundingBox Surface{inner[k]};
  If (box[5] - box[2] > box[3] - box[0])
    joint[] += inner[k];
  Else
    bedding[] += inner[k];
  EndIf
EndFor
Physical Volume("limestone") = {Volume{:}};
Physical Surface("joint") = {joint[]};
Physical Surface("bedding") = {bedding[]};
Physical Surface("fault") = {fault[]};
Physical Surface("top") = Surface In BoundingBox {-e, -e, 100 - e, 500 + e, 200 + e, 100 + e};
Physical Surface("bottom") = Surface In BoundingBox {-e, -e, -e, 500 + e, 200 + e, e};

Field[1] = Box;
Field[1].XMin = 330; Field[1].XMax = 430;
Field[1].YMin = 97; Field[1].YMax = 103;
Field[1].ZMin = 80; Field[1].ZMax = 100;
Field[1].VIn = 5; Field[1].VOut = 18; Field[1].Thickness = 60;
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
