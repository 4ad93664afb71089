// What the C++ peers share: a DIMACS max-flow file is read before the clock starts, and one line of JSON is printed.
#pragma once
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <string>
#include <vector>

struct Edge {
  int from, to;
  long capacity;
};

struct Network {
  int nodeCount = 0, source = 0, sink = 0;
  std::vector<Edge> edges;
};

inline Network readNetwork(const char* path) {
  std::ifstream file(path);
  Network network;
  for (std::string line; std::getline(file, line);) {
    Edge edge;
    int node;
    char role;
    if (std::sscanf(line.c_str(), "a %d %d %ld", &edge.from, &edge.to, &edge.capacity) == 3) {
      network.edges.push_back({edge.from - 1, edge.to - 1, edge.capacity});
    } else if (std::sscanf(line.c_str(), "n %d %c", &node, &role) == 2) {
      (role == 's' ? network.source : network.sink) = node - 1;
    } else {
      std::sscanf(line.c_str(), "p max %d", &network.nodeCount);
    }
  }
  if (network.nodeCount == 0) {
    std::fprintf(stderr, "%s holds no network\n", path);
    std::exit(2);
  }
  return network;
}

inline double milliseconds() {
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// Returns the time now, and ends the program if it is still running after that many seconds.
inline double startSolving(const char* seconds) {
  alarm(std::atoi(seconds));
  return milliseconds();
}

inline void report(long value, double began, double built) {
  std::printf("{\"value\":%ld,\"building\":%f,\"solving\":%f}\n", value, built - began, milliseconds() - built);
}
