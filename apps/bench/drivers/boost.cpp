// Usage: boost SECONDS FILE push-relabel|boykov-kolmogorov
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <boost/graph/push_relabel_max_flow.hpp>

#include "driver.hpp"

using namespace boost;
using Arc = adjacency_list_traits<vecS, vecS, directedS>::edge_descriptor;
using NodeData = property<vertex_color_t, default_color_type,
                          property<vertex_distance_t, long, property<vertex_predecessor_t, Arc>>>;
using ArcData = property<edge_capacity_t, long, property<edge_residual_capacity_t, long, property<edge_reverse_t, Arc>>>;
using Graph = adjacency_list<vecS, vecS, directedS, NodeData, ArcData>;

int main(int count, char** arguments) {
  if (count != 4) return 2;
  const Network network = readNetwork(arguments[2]);
  const double began = milliseconds();
  Graph graph(network.nodeCount);
  for (const Edge& edge : network.edges) {
    const Arc forward = add_edge(edge.from, edge.to, graph).first;
    const Arc backward = add_edge(edge.to, edge.from, graph).first;
    put(edge_capacity, graph, forward, edge.capacity);
    put(edge_capacity, graph, backward, 0);
    put(edge_reverse, graph, forward, backward);
    put(edge_reverse, graph, backward, forward);
  }
  const double built = startSolving(arguments[1]);
  const long value = std::string(arguments[3]) == "push-relabel"
                         ? push_relabel_max_flow(graph, network.source, network.sink)
                         : boykov_kolmogorov_max_flow(graph, network.source, network.sink);
  report(value, began, built);
}
