// Usage: cst cst_sct3|cst_sada ROUNDS, in a directory with the files "text" and "queries.txt".
//
// Prints the bytes of the tree and then, for each operation of tree.rs, its nanoseconds in all and
// the sum of its answers. The sentinel shifts ranks by one, so a last rank here is an end there.

#include <chrono>
#include <fstream>
#include <iostream>
#include <sdsl/suffix_trees.hpp>

template <class Tree, class Node>
Node lca(const Tree& tree, Node a, Node b) {
    return tree.lca(a, b);
}

// Its own answer is too high if one node is an ancestor of the other.
template <class Node>
Node lca(const sdsl::cst_sada<>& tree, Node a, Node b) {
    if (a > b) std::swap(a, b);
    return b < tree.bp_support.find_close(a) ? a : tree.lca(a, b);
}

template <class Tree>
void run(const std::string& name, int rounds) {
    Tree tree;
    if (!sdsl::load_from_file(tree, name)) {
        sdsl::construct(tree, "text", 1);
        sdsl::store_to_file(tree, name);
    }
    std::cout << sdsl::size_in_bytes(tree) << '\n';

    auto leaf = [&](size_t position) { return tree.select_leaf(tree.csa.isa[position] + 1); };
    std::vector<size_t> positions, letters;
    std::vector<typename Tree::node_type> nodes, parents;
    std::ifstream queries("queries.txt");
    for (size_t position, height, letter; queries >> position >> height >> letter;) {
        auto node = leaf(position);
        while (height-- > 0 && tree.parent(node) != tree.root()) node = tree.parent(node);
        positions.push_back(position);
        letters.push_back(letter);
        nodes.push_back(node);
        parents.push_back(tree.parent(node));
    }

    auto time = [&](auto operation) {
        using namespace std::chrono;
        size_t sum = 0;
        auto best = nanoseconds::max();
        for (int round = 0; round < rounds; round++) {
            auto start = steady_clock::now();
            sum = 0;
            for (size_t k = 0; k < nodes.size(); k++) sum += operation(k);
            best = std::min(best, duration_cast<nanoseconds>(steady_clock::now() - start));
        }
        std::cout << best.count() << ' ' << sum << '\n';
    };
    time([&](size_t k) { return tree.rb(tree.parent(nodes[k])); });
    time([&](size_t k) { return tree.depth(parents[k]); });
    time([&](size_t k) { return tree.rb(tree.sl(nodes[k])); });
    time([&](size_t k) { return tree.rb(lca(tree, nodes[k], nodes[(k + 1) % nodes.size()])); });
    time([&](size_t k) { return tree.rb(tree.child(nodes[k], letters[k])); });
    time([&](size_t k) { return tree.rb(tree.select_child(nodes[k], 1)); });
    time([&](size_t k) { return tree.rb(leaf(positions[k])); });
    time([&](size_t k) { return size_t(tree.csa[tree.lb(nodes[k])]); });
}

int main(int argc, char** argv) {
    if (argc != 3) return 2;
    std::string name = argv[1];
    if (name == "cst_sct3") {
        run<sdsl::cst_sct3<>>(name, std::stoi(argv[2]));
    } else {
        run<sdsl::cst_sada<>>(name, std::stoi(argv[2]));
    }
}
