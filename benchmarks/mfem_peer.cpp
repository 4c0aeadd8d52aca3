// MFEM with hypre, as the peer at higher orders and on curved meshes.
//
//   mfem_peer mesh SHAPE N NODES FILE          writes a shuffled box, curved unless NODES is "none"
//   mfem_peer solve FILE SPACE ORDER [PREFIX]  solves, prints JSON, and saves the matrices
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <map>
#include <memory>
#include <mfem.hpp>
#include <numeric>
#include <random>
#include <string>
#include <vector>

using namespace mfem;

namespace {

void bend(const Vector &x, Vector &y) {
  double z = x.Size() == 3 ? x(2) : 0;
  y = x;
  y(0) += 0.1 * std::sin(2 * x(1) + 1) * std::cos(x(0)) + 0.05 * std::sin(3 * z);
  y(1) += 0.08 * std::sin(3 * x(0)) * x(1);
  if (x.Size() == 3) y(2) += 0.05 * std::sin(2 * x(0) + 3 * x(1)) * (1 + z);
}

std::vector<int> permutation(int size) {
  std::vector<int> order(size);
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), std::mt19937(size));
  return order;
}

// Edges and faces then occur in all orientations.
Mesh shuffled(Mesh &box) {
  Mesh mesh(box.Dimension(), box.GetNV(), box.GetNE());
  std::vector<int> number(box.GetNV());
  for (int vertex : permutation(box.GetNV()))
    number[vertex] = mesh.AddVertex(box.GetVertex(vertex));
  for (int cell : permutation(box.GetNE())) {
    Element *copy = box.GetElement(cell)->Duplicate(&mesh);
    int *corners = copy->GetVertices();
    for (int i = 0; i < copy->GetNVertices(); i++) corners[i] = number[corners[i]];
    mesh.AddElement(copy);
  }
  mesh.FinalizeTopology();
  mesh.Finalize(true, true);
  return mesh;
}

void write_mesh(const std::string &shape, int n, const std::string &nodes, const char *file) {
  const std::map<std::string, Element::Type> types = {{"triangle", Element::TRIANGLE},
                                                      {"quadrilateral", Element::QUADRILATERAL},
                                                      {"tetrahedron", Element::TETRAHEDRON},
                                                      {"hexahedron", Element::HEXAHEDRON},
                                                      {"prism", Element::WEDGE}};
  Element::Type type = types.at(shape);
  Mesh box = type == Element::TRIANGLE || type == Element::QUADRILATERAL
                 ? Mesh::MakeCartesian2D(n, n, type)
                 : Mesh::MakeCartesian3D(n, n, n, type);
  Mesh mesh = shuffled(box);
  if (nodes != "none") {
    FiniteElementCollection *collection = FiniteElementCollection::New(nodes.c_str());
    auto *positions =
        new GridFunction(new FiniteElementSpace(&mesh, collection, mesh.Dimension(), n % 2));
    positions->MakeOwner(collection);
    VectorFunctionCoefficient map(mesh.Dimension(), bend);
    positions->ProjectCoefficient(map);
    mesh.NewNodes(*positions, true);
  }
  std::ofstream out(file);
  out.precision(16);
  mesh.Print(out);
}

// The first-kind complex. In the plane only the nodal and the edge space are used.
struct Complex {
  Complex(ParMesh &mesh, int order)
      : lagrange(order, mesh.Dimension()),
        nedelec(order, mesh.Dimension()),
        thomas(order - 1, mesh.Dimension()),
        mesh(mesh) {}

  ParFiniteElementSpace space(const std::string &name) {
    if (name == "curl") return {&mesh, &nedelec};
    if (name == "div") return {&mesh, &thomas};
    return {&mesh, &lagrange, name == "fields" ? mesh.Dimension() : 1, Ordering::byVDIM};
  }

  void save(const std::string &from, const std::string &to, DiscreteInterpolator *map,
            const std::string &file) {
    ParFiniteElementSpace domain = space(from), range = space(to);
    ParDiscreteLinearOperator matrix(&domain, &range);
    matrix.AddDomainInterpolator(map);
    matrix.Assemble();
    matrix.Finalize();
    std::unique_ptr<HypreParMatrix>(matrix.ParallelAssemble())->Print(file.c_str());
  }

  H1_FECollection lagrange;
  ND_FECollection nedelec;
  RT_FECollection thomas;
  ParMesh &mesh;
};

void save_maps(Complex &complex, const std::string &name, const std::string &prefix) {
  complex.save("grad", "curl", new GradientInterpolator, prefix + "G");
  complex.save("fields", name, new IdentityInterpolator, prefix + "Pi");
  if (name == "div") {
    complex.save("curl", "div", new CurlInterpolator, prefix + "C");
    complex.save("fields", "curl", new IdentityInterpolator, prefix + "edgePi");
  }
}

template <typename Solver>
std::unique_ptr<HypreSolver> silent(Solver *solver) {
  solver->SetPrintLevel(0);
  return std::unique_ptr<HypreSolver>(solver);
}

std::unique_ptr<HypreSolver> preconditioner(const std::string &name, HypreParMatrix &a,
                                            ParFiniteElementSpace &space) {
  if (name == "grad") return silent(new HypreBoomerAMG(a));
  if (name == "div" && space.GetMesh()->Dimension() == 3) return silent(new HypreADS(a, &space));
  return silent(new HypreAMS(a, &space));
}

// (du, dv) + (u, v) = (f, v), with f = 1 or (1, 2, 3).
void add_terms(const std::string &name, ParBilinearForm &form, ParLinearForm &load,
               Coefficient &one, VectorCoefficient &source) {
  std::vector<BilinearFormIntegrator *> terms;
  LinearFormIntegrator *work = nullptr;
  if (name == "grad") {
    terms = {new DiffusionIntegrator, new MassIntegrator};
    work = new DomainLFIntegrator(one);
  } else {
    terms = {name == "curl" ? static_cast<BilinearFormIntegrator *>(new CurlCurlIntegrator)
                            : new DivDivIntegrator,
             new VectorFEMassIntegrator};
    work = new VectorFEDomainLFIntegrator(source);
  }
  // On curved cells the default rules are too coarse to compare energies.
  Mesh *mesh = form.FESpace()->GetMesh();
  const IntegrationRule *rule = mesh->GetNodes() == nullptr
                                    ? nullptr
                                    : &IntRules.Get(mesh->GetElementGeometry(0),
                                                    2 * form.FESpace()->GetMaxElementOrder() + 6);
  for (BilinearFormIntegrator *term : terms) {
    term->SetIntRule(rule);
    form.AddDomainIntegrator(term);
  }
  work->SetIntRule(rule);
  load.AddDomainIntegrator(work);
}

void solve(const char *file, const std::string &name, int order, const char *prefix) {
  Mesh whole(file, 1, 0);
  ParMesh mesh(MPI_COMM_WORLD, whole);
  double start = MPI_Wtime();
  Complex complex(mesh, order);
  ParFiniteElementSpace space = complex.space(name);
  Vector components(mesh.Dimension());
  for (int axis = 0; axis < components.Size(); axis++) components(axis) = axis + 1;
  ConstantCoefficient one(1);
  VectorConstantCoefficient source(components);
  ParBilinearForm form(&space);
  ParLinearForm load(&space);
  add_terms(name, form, load, one, source);
  form.Assemble();
  load.Assemble();
  Array<int> essential;
  space.GetBoundaryTrueDofs(essential);
  ParGridFunction u(&space);
  u = 0.0;
  HypreParMatrix a;
  Vector x, b;
  form.FormLinearSystem(essential, u, load, a, x, b);

  double assembled = MPI_Wtime();
  std::unique_ptr<HypreSolver> inverse = preconditioner(name, a, space);
  HyprePCG cg(a);
  cg.SetTol(1e-8);
  cg.SetMaxIter(1000);
  HYPRE_PCGSetTwoNorm(cg, 1);
  cg.SetPreconditioner(*inverse);
  cg.Mult(b, x);
  double solved = MPI_Wtime();
  int iterations = 0;
  cg.GetNumIterations(iterations);
  std::printf(
      "{\"unknowns\": %d, \"iterations\": %d, \"energy\": %.15g, \"assemblySeconds\": %g, "
      "\"seconds\": %g}\n",
      a.Height(), iterations, b * x, assembled - start, solved - assembled);
  if (prefix != nullptr) {
    a.Print((std::string(prefix) + "A").c_str());
    save_maps(complex, name, prefix);
  }
}

}  // namespace

int main(int argc, char **argv) {
  std::string mode = argc > 1 ? argv[1] : "";
  if (mode == "mesh" && argc == 6) {
    write_mesh(argv[2], std::stoi(argv[3]), argv[4], argv[5]);
  } else if (mode == "solve" && (argc == 5 || argc == 6)) {
    Mpi::Init();
    Hypre::Init();
    solve(argv[2], argv[3], std::stoi(argv[4]), argv[5]);
  } else {
    std::fprintf(stderr,
                 "usage: mfem_peer mesh SHAPE N NODES FILE | solve FILE SPACE ORDER [PREFIX]\n");
    return 2;
  }
}
