// The box [0, 3] x [0, 1] x [0, 1] in every solid shape: prisms, then hexahedra, then tetrahedra,
// which meet the hexahedra through pyramids. Made with: gmsh -3 -format msh41 mixed.geo
Point(1) = {0, 0, 0, 0.4};
Point(2) = {0, 1, 0, 0.4};
Line(1) = {1, 2};
Transfinite Curve{1} = 4;
left[] = Extrude {1, 0, 0} { Curve{1}; };
Transfinite Curve{left[0]} = 4;
middle[] = Extrude {1, 0, 0} { Curve{left[0]}; Layers{3}; Recombine; };
prisms[] = Extrude {0, 0, 1} { Surface{left[1]}; Layers{3}; Recombine; };
hexahedra[] = Extrude {0, 0, 1} { Surface{middle[1]}; Layers{3}; Recombine; };
e = 1e-6;
joint[] = Surface In BoundingBox{2 - e, -e, -e, 2 + e, 1 + e, 1 + e};
tetrahedra[] = Extrude {1, 0, 0} { Surface{joint[0]}; };

Physical Volume("prisms") = {prisms[1]};
Physical Volume("hexahedra") = {hexahedra[1]};
Physical Volume("tetrahedra") = {tetrahedra[1]};
Physical Surface("wall") = CombinedBoundary{ Volume{:}; };
