// sdsl's rmq_succinct_sct as a contender in another process.
//
// It builds over the file of 32-bit values that its argument names, and prints the nanoseconds and
// the bytes that took. Then, for each file of queries named on standard input, it prints the
// checksum of its answers. A file is read only the first time.

#include <chrono>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <map>
#include <sdsl/rmq_support.hpp>
#include <string>
#include <vector>

static std::vector<uint32_t> read_words(const std::string &path) {
    std::ifstream file;
    file.exceptions(std::ios::failbit | std::ios::badbit);
    file.open(path, std::ios::binary | std::ios::ate);
    std::vector<uint32_t> words(file.tellg() / sizeof(uint32_t));
    file.seekg(0).read(reinterpret_cast<char *>(words.data()), words.size() * sizeof(uint32_t));
    return words;
}

int main(int argc, char **argv) {
    if (argc != 2) return 2;
    const auto values = read_words(argv[1]);
    const auto start = std::chrono::steady_clock::now();
    const sdsl::rmq_succinct_sct<> rmq(&values);
    const std::chrono::nanoseconds took = std::chrono::steady_clock::now() - start;
    std::cout << took.count() << '\n' << sdsl::size_in_bytes(rmq) << std::endl;

    std::map<std::string, std::vector<uint32_t>> files;
    for (std::string path; std::getline(std::cin, path);) {
        auto &ends = files[path];
        if (ends.empty()) ends = read_words(path);
        // As bench::checksum.
        uint64_t sum = 0, weighted = 0;
        for (size_t k = 0; k < ends.size(); k += 2) {
            sum += rmq(ends[k], ends[k + 1]);
            weighted += sum;
        }
        std::cout << (weighted ^ (sum << 32 | sum >> 32)) << std::endl;
    }
}
