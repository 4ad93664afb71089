// Usage: lemon SECONDS FILE
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>

#include "driver.hpp"

using Graph = lemon::SmartDigraph;
using Capacities = Graph::ArcMap<long>;

int main(int count, char** arguments) {
  if (count != 3) return 2;
  const Network network = readNetwork(arguments[2]);
  const double began = milliseconds();
  Graph graph;
  graph.reserveNode(network.nodeCount);
  graph.reserveArc(network.edges.size());
  for (int node = 0; node < network.nodeCount; node++) graph.addNode();
  for (const Edge& edge : network.edges) graph.addArc(Graph::nodeFromId(edge.from), Graph::nodeFromId(edge.to));
  Capacities capacities(graph);
  for (size_t edge = 0; edge < network.edges.size(); edge++) {
    capacities[Graph::arcFromId(edge)] = network.edges[edge].capacity;
  }
  const double built = startSolving(arguments[1]);
  lemon::Preflow<Graph, Capacities> preflow(graph, capacities, Graph::nodeFromId(network.source),
                                            Graph::nodeFromId(network.sink));
  preflow.run();
  report(preflow.flowValue(), began, built);
}
