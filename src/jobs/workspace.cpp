#include "jobs/workspace.h"

#include "support/failure.h"

#include <algorithm>
#include <ranges>
#include <set>

namespace lazuli::jobs {

Workspace::Workspace(SourceOptions options, Listener listener)
    : options_(std::move(options)), listener_(std::move(listener)) {
    setNotation(options_.notation);
}

void Workspace::setNotation(Notation notation) {
    if (notation == Notation::Blc8)
        throw Failure("'blc8' is not text, so the loop cannot read it; 'lazuli reduce --format blc' converts it");
    options_.notation = notation;
}

Workspace::Shelf& Workspace::shelf() {
    Shelf& shelf = shelves_[notation()];
    if (!shelf.language) {
        diagnostics_ = {};
        shelf.language = isTyped(notation()) ? frontend::lazyMl(sources_, diagnostics_, options_)
                                             : frontend::untypedLanguage(notation(), diagnostics_);
    }
    return shelf;
}

Scope Workspace::scopeOf(const std::vector<Item>& items) {
    Scope scope;
    for (const Item& item : items)
        if (item.layer)
            scope.push_back(item.layer);
    return scope;
}

// Lines are numbered through the session, so that a place in an earlier definition can be told from one in the last.
const SourceFile& Workspace::add(const Entry& entry) {
    return sources_.addExcerpt("<input>", entry.text, entry.line);
}

// A pipe or a device could not be read again, and might never end.
const SourceFile& Workspace::addFile(const std::string& path) {
    if (options_.files->kindOf(path) == FileSystem::Kind::Special)
        throw Failure("'" + path + "' is not a regular file");
    return sources_.add(path, readSource(*options_.files, path, notation()));
}

Reading Workspace::read(const SourceFile& text, const Scope& scope) {
    diagnostics_ = {};
    return language().read(text, scope);
}

Reading Workspace::loadAndReport(const SourceFile& file, const Scope& scope) {
    diagnostics_ = {};
    Reading reading = language().load(file, scope);
    report();
    return reading;
}

void Workspace::report() const {
    listener_.diagnose(diagnostics_, sources_);
}

Reading Workspace::enter(const Entry& entry, const Layer* replaced) {
    std::vector<Item> items = shelf().items;
    if (replaced)
        std::erase_if(items, [&](const Item& item) { return item.layer.get() == replaced; });
    const SourceFile& text = add(entry);
    Reading reading = read(text, scopeOf(items));
    report();
    if (reading.layer)
        items.push_back({&text, false, reading.layer});
    if (!diagnostics_.hasErrors())
        shelf().items = std::move(items);
    return reading;
}

std::shared_ptr<const Expression> Workspace::readExpression(const Entry& entry) {
    Reading reading = read(add(entry), scope());
    report();
    if (!reading.expression && !diagnostics_.hasErrors())
        throw Failure("this command needs an expression");
    return reading.expression;
}

// An untyped term that needs more is not rejected, since its variables may be free.
std::shared_ptr<const Expression> Workspace::readProgram(const std::string& name, const std::string& text) {
    const SourceFile& file = sources_.add(name, text);
    Reading reading = isTyped(notation()) ? read(file, {}) : Reading();
    if (!reading.expression)
        reading = read(file, scope());
    if (diagnostics_.hasErrors())
        report();
    else if (!reading.expression)
        listener_.remark("error: a program must end with an expression");
    return reading.expression;
}

Reading Workspace::load(const std::string& path) {
    for (const Item& item : shelf().items)
        if (item.isFile && options_.files->isSame(item.text->path, path))
            return reload();
    const SourceFile& file = addFile(path);
    Reading reading = loadAndReport(file, scope());
    shelf().items.push_back({&file, true, reading.layer});
    return reading;
}

Reading Workspace::reload() {
    if (std::ranges::none_of(shelf().items, &Item::isFile))
        throw Failure("no file has been loaded");
    std::vector<Item> items;
    Reading last;
    for (Item item : shelf().items) {
        if (!item.isFile) {
            item.layer = read(*item.text, scopeOf(items)).layer;
            if (!item.layer) {
                report();
                listener_.remark("this definition is set aside until a reload makes it fit again");
            }
        } else if (item.layer || options_.files->exists(item.text->path)) {
            item.text = &addFile(item.text->path);
            last = loadAndReport(*item.text, scopeOf(items));
            if (item.layer && !last.layer) {
                listener_.remark("nothing was reloaded, so the earlier definitions stand");
                return {};
            }
            item.layer = last.layer;
        }
        items.push_back(std::move(item));
    }
    shelf().items = std::move(items);
    return last;
}

std::vector<Defined> Workspace::definitions() {
    std::vector<Defined> visible;
    std::set<std::pair<std::string_view, bool>> seen;
    Scope layers = scope();
    for (const auto& layer : std::views::reverse(layers))
        for (const Defined& each : std::views::reverse(layer->defined))
            if (seen.emplace(each.name.text(), each.isType).second)
                visible.push_back(each);
    std::ranges::reverse(visible);
    return visible;
}

std::vector<std::string> Workspace::names() {
    std::vector<std::string> names = language().builtInNames();
    for (const Defined& each : definitions())
        names.push_back(each.name.str());
    return names;
}

} // namespace lazuli::jobs
