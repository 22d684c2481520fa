// From the body of a request to its fields.
#include "jobs/api/request.h"

#include <charconv>

namespace lazuli::jobs::api {
namespace {

constexpr std::string_view replacement = "\\uFFFD";
constexpr size_t escapeLength = replacement.size();

enum class Half : uint8_t { Neither, First, Second };

// Which half of a surrogate pair is escaped at the start of the text.
Half halfAt(std::string_view text) {
    unsigned unit = 0;
    if (text.size() >= escapeLength && text.starts_with("\\u"))
        std::from_chars(text.data() + 2, text.data() + escapeLength, unit, 16);
    return unit < 0xD800 || unit > 0xDFFF ? Half::Neither : unit < 0xDC00 ? Half::First : Half::Second;
}

// A browser's strings may hold one, but UTF-8 cannot. Its stand-in is one unit of UTF-16 too, so offsets still hold.
std::string withoutLoneSurrogates(std::string json) {
    for (size_t at = 0; (at = json.find('\\', at)) != std::string::npos;) {
        std::string_view rest = std::string_view(json).substr(at);
        Half half = halfAt(rest);
        bool isPair = half == Half::First && halfAt(rest.substr(escapeLength)) == Half::Second;
        if (half != Half::Neither && !isPair)
            json.replace(at, escapeLength, replacement);
        at += isPair ? 2 * escapeLength : 2;
    }
    return json;
}

} // namespace

Json parseRequest(std::string_view body) {
    constexpr int deepest = 2;
    auto keepsShallow = [](int depth, Json::parse_event_t, Json&) { return depth <= deepest; };
    Json json = Json::parse(withoutLoneSurrogates(std::string(body)), keepsShallow, false);
    if (!json.is_object())
        throw Failure("the request is not a JSON object");
    return json;
}

} // namespace lazuli::jobs::api
