// A plate with a hole and an inlay, in triangles. Made with: gmsh -2 -format msh41 plate.geo
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 2, 1};
Disk(2) = {0.5, 0.5, 0, 0.2};
Rectangle(3) = {1.2, 0.3, 0, 0.5, 0.4};
BooleanDifference(4) = { Surface{1}; Delete; }{ Surface{2}; Delete; };
BooleanFragments{ Surface{3, 4}; Delete; }{}
Mesh.MeshSizeMax = 0.2;

Physical Surface("inlay") = {3};
Physical Surface("plate") = {4};
Physical Curve("wall") = CombinedBoundary{ Surface{:}; };
