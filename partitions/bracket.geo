// A notched block in a few tetrahedra. Made with: gmsh -3 -format msh41 bracket.geo
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 2, 1, 1};
Box(2) = {1.1, 0, 0.6, 1, 1, 1};
BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
Mesh.MeshSizeMin = 0.7;

Physical Volume("bracket") = {3};
Physical Surface("wall") = Boundary{ Volume{3}; };
