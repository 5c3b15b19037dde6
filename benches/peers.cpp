// Times a peer from C or C++: `native-peers pugixml | simdjson | libxml2 XPATH`.
//
// Standard input has the text's length on a line, the text, and then a line for each request with a
// number of repeats. Each answer has the seconds for one run, and a count to compare with tagnom's.

#include <chrono>
#include <cstdio>
#include <functional>
#include <iostream>
#include <string>

#include <malloc.h>
#include <libxml/parser.h>
#include <libxml/xpath.h>
#include <pugixml.hpp>
#include <simdjson.h>

using Work = std::function<size_t()>;

// Gives the number of the root's attributes, or -1 for an error.
static Work pugixml(const std::string& text) {
    return [&text]() -> size_t {
        pugi::xml_document document;
        if (!document.load_buffer(text.data(), text.size(), pugi::parse_full | pugi::parse_ws_pcdata)) {
            return -1;
        }
        pugi::xml_node root = document.document_element();
        return std::distance(root.attributes_begin(), root.attributes_end());
    };
}

// Gives the number of the root's members.
static Work simdjson_dom(const std::string& text) {
    auto padded = std::make_shared<simdjson::padded_string>(text);
    return [padded]() -> size_t {
        simdjson::dom::parser parser;
        simdjson::dom::element root = parser.parse(*padded);
        return root.is_array() ? simdjson::dom::array(root).size() : simdjson::dom::object(root).size();
    };
}

// Gives the number of matches.
static Work libxml2(const std::string& text, const char* expression) {
    xmlDocPtr document = xmlReadMemory(text.data(), text.size(), nullptr, nullptr, XML_PARSE_NONET);
    xmlXPathOrderDocElems(document);
    xmlXPathContextPtr context = xmlXPathNewContext(document);
    xmlXPathCompExprPtr compiled = xmlXPathCompile(BAD_CAST expression);
    return [context, compiled]() -> size_t {
        xmlXPathObjectPtr result = xmlXPathCompiledEval(compiled, context);
        size_t count = xmlXPathNodeSetGetLength(result->nodesetval);
        xmlXPathFreeObject(result);
        return count;
    };
}

int main(int, char** arguments) {
    // Keeps freed memory, as the benchmark's own heap soon does. Page faults would favour tagnom.
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 1 << 30);

    size_t length = 0;
    (std::cin >> length).ignore();
    std::string text(length, ' ');
    std::cin.read(text.data(), length);

    const std::string peer = arguments[1];
    const Work work = peer == "pugixml"    ? pugixml(text)
                      : peer == "simdjson" ? simdjson_dom(text)
                                           : libxml2(text, arguments[2]);
    for (int repeats = 0; std::cin >> repeats;) {
        size_t count = 0;
        const auto start = std::chrono::steady_clock::now();
        for (int run = 0; run < repeats; run++) {
            count = work();
        }
        const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
        std::printf("%.12f %zu\n", time.count() / repeats, count);
        std::fflush(stdout);
    }
}
