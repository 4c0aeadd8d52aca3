// An iron core inside a copper coil, in a box of air.
//   gmsh -3 -o coil.msh coil.geo                    the sample mesh
//   gmsh -3 -setnumber n 48 -o fine.msh coil.geo    about 600 thousand edges
SetFactory("OpenCASCADE");
DefineConstant[n = 8]; // cells along a side of the box

Box(1) = {0, 0, 0, 1, 1, 1};
Cylinder(2) = {0.5, 0.5, 0.15, 0, 0, 0.7, 0.12};
Torus(3) = {0.5, 0.5, 0.5, 0.28, 0.09};
BooleanDifference(4) = {Volume{1}; Delete;}{Volume{2, 3};};
Coherence;

Physical Volume("air", 1) = {4};
Physical Volume("core", 2) = {2};
Physical Volume("coil", 3) = {3};
Physical Surface("wall", 4) = CombinedBoundary{Volume{2, 3, 4};};

Mesh.MeshSizeMax = 1 / n;
Mesh.MeshSizeFromCurvature = 10;
