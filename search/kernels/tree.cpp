// Runs the tree search on the engine that fits the matrix's shape.
#include "tree.hpp"

#include "bindings.hpp"
#include "dense_engine.hpp"
#include "dispatch.hpp"
#include "sparse_engine.hpp"

namespace stopset {
namespace {

template <class Engine>
void run(TreeJob& job, const typename Engine::Tables& tables, int threads) {
  job.crew.run(
      threads,
      [&](int) {
        TreeWorker<Engine> worker(job, tables);
        with_best_instructions([&] { worker.work(); });
      },
      [&] { return job.done.load(); });
}

void run_dense(TreeJob& job, int threads) {
  int side = std::max(job.graph.n, job.graph.m);
  if (side <= 64) return run<DenseEngine<1>>(job, DenseTables(job.graph, 1), threads);
  if (side <= 128) return run<DenseEngine<2>>(job, DenseTables(job.graph, 2), threads);
  run<DenseEngine<0>>(job, DenseTables(job.graph, 1), threads);
}

void run_sparse(TreeJob& job, int threads) {
  SparseTables tables(job.graph);
  if (job.graph.degree(tables.order.front()) == 3 && job.graph.degree(tables.order.back()) == 3)
    return run<SparseEngine<3>>(job, tables, threads);
  run<SparseEngine<0>>(job, tables, threads);
}

std::tuple<bool, Word, Tally, Indices> search_tree(const Graph& graph, const Wanted& wanted,
                                                   bool dense, bool first_only, Indices members,
                                                   const std::vector<Indices>& triples, int threads,
                                                   Poll poll) {
  Crew crew(std::move(poll));
  Cubes cubes{std::move(members), Lists::from(triples)};
  TreeJob job{graph, cubes, wanted, first_only, crew, {cubes.triples.size(), threads, crew}};
  dense ? run_dense(job, threads) : run_sparse(job, threads);
  return {!crew.stopped(), job.nodes, std::move(job.tally), job.pool.first_set()};
}

}  // namespace

void bind_tree(nb::module_& module) { module.def("search_tree", &search_tree, WithoutGil()); }

}  // namespace stopset
