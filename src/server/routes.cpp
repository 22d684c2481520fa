#include "server/routes.h"

#include "jobs/api.h"
#include "support/size.h"

#include <fmt/core.h>

#include <algorithm>

extern "C" const char web_index_html_begin[], web_index_html_end[], web_app_js_begin[], web_app_js_end[],
    web_app_css_begin[], web_app_css_end[];

namespace lazuli::server {
namespace {

std::optional<Asset> assetAt(std::string_view path) {
    for (Asset asset : {Asset{"/", "text/html; charset=utf-8", {web_index_html_begin, web_index_html_end}},
                        Asset{"/app.js", "text/javascript; charset=utf-8", {web_app_js_begin, web_app_js_end}},
                        Asset{"/app.css", "text/css; charset=utf-8", {web_app_css_begin, web_app_css_end}},
                        Asset{"/favicon.ico", "image/x-icon", ""}}) // browsers ask unbidden, and log a 404
        if (asset.path == path)
            return asset;
    return std::nullopt;
}

std::string lowerCase(std::string text) {
    std::ranges::transform(text, text.begin(), [](unsigned char c) { return tolower(c); });
    return text;
}

// Another site's name can be made to resolve to this computer, and these cannot be its name. Any port will do, since a
// tunnel may begin at a different one.
bool isLoopback(std::string_view host) {
    if (size_t colon = host.find_last_not_of("0123456789"); colon != host.npos && host[colon] == ':')
        host = host.substr(0, colon);
    return host == "127.0.0.1" || host == "localhost" || host == "[::1]";
}

// A browser sends this type to another origin only with a permission that is never given.
bool isJson(std::string_view type) {
    type = type.substr(0, type.find(';'));
    return type.substr(0, type.find_last_not_of(" \t") + 1) == "application/json";
}

} // namespace

Route route(const RequestHead& request) {
    std::string host = lowerCase(request.host.value_or(""));
    if (!isLoopback(host))
        return Denial{403, "the playground answers only to the host names 127.0.0.1 and localhost"};
    if (request.origin && lowerCase(*request.origin) != "http://" + host)
        return Denial{403, "the playground answers only requests from its own page"};

    std::string_view path = std::string_view(request.target).substr(0, request.target.find('?'));
    if (std::optional<Asset> asset = assetAt(path)) {
        if (request.method != Method::Get && request.method != Method::Head)
            return Denial{405, "the page is fetched with GET", "GET, HEAD"};
        return *asset;
    }

    constexpr std::string_view api = "/api/";
    if (!path.starts_with(api))
        return Denial{404, "there is no such page"};
    std::string name(path.substr(api.size()));
    if (!jobs::isJob(name))
        return Denial{404, "there is no such job"};
    if (request.method != Method::Post)
        return Denial{405, "a job is asked for with POST", "POST"};
    if (!isJson(lowerCase(request.contentType.value_or(""))))
        return Denial{415, "the request's Content-Type must be application/json"};
    if (request.bodySize > largestRequest)
        return Denial{413, fmt::format("the request is larger than {}", SizeText(largestRequest).text)};
    return JobName{std::move(name)};
}

} // namespace lazuli::server
