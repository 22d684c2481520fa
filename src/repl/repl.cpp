// Gathers lines into entries and commands, and hands each to the session.
#include "repl/repl.h"

#include "repl/commands.h"
#include "repl/terminal/output.h"
#include "repl/terminal/signals.h"
#include "repl/words.h"
#include "repl/work/child.h"

#include <fmt/core.h>
#include <unistd.h>

namespace lazuli::repl {
namespace {

// Within an entry, a line may also start with the colon of a type.
bool isCommand(std::string_view line, bool withinEntry) {
    line = trimmed(line);
    return line.starts_with(':') && (!withinEntry || (line.size() > 1 && line[1] >= 'a' && line[1] <= 'z'));
}

class Loop {
public:
    explicit Loop(const Options& options) : interactive_(isatty(STDIN_FILENO)), session_(options, interactive_) {
        if (interactive_)
            remark("Lazuli. Type an expression, a definition, or :help.");
        // The notation was settled by the first file, or chosen for such files as that.
        for (const std::string& path : options.files)
            session_.loadFile(path, notationOfFile(path) == notationOfFile(options.files.front())
                                        ? options.reading.notation
                                        : notationOfFile(path));
        reader_ = interactive_ ? lineEditor([this](std::string_view typed) { return complete(session_, typed); })
                               : plainReader();
    }

    void run() {
        for (Line line; (line = read('>')).kind != Line::Kind::End;)
            if (line.kind == Line::Kind::Text)
                take({std::move(line.text), lineNumber_});
    }

private:
    // The entry before this one, which a line such as `|| f n = ...` extends.
    struct Previous {
        Entry entry;
        Reading reading;
    };

    Line read(char prompt) {
        if (held_)
            return *std::exchange(held_, std::nullopt);
        ++lineNumber_;
        return reader_->read(fmt::format("{}{} ", name(session_.workspace().notation()), prompt));
    }

    void take(Entry entry) {
        std::string_view text = trimmed(entry.text);
        if (text.empty()) {
            if (interactive_ && repeated_)
                command(*repeated_);
        } else if (text == ":{") {
            if (std::optional<Entry> block = readBlock())
                isCommand(block->text, false) ? command(*block) : enter(*block, false);
        } else if (isCommand(text, false)) {
            command(std::move(entry));
        } else {
            bool extends = previous_ && session_.workspace().isContinuation(text);
            if (extends)
                entry = {previous_->entry.text + '\n' + entry.text, previous_->entry.line};
            if (readRest(entry))
                enter(entry, extends);
        }
    }

    // An empty line or a command ends the entry as it stands. False if it was dropped.
    bool readRest(Entry& entry) {
        Workspace& workspace = session_.workspace();
        while (workspace.isContinuation(reader_->peek()) || workspace.isIncomplete(entry.text)) {
            Line line = read('|');
            if (line.kind == Line::Kind::Dropped)
                return false;
            if (line.kind == Line::Kind::End || isCommand(line.text, true))
                held_ = line;
            if (held_ || trimmed(line.text).empty())
                break;
            entry.text += '\n' + line.text;
        }
        return true;
    }

    std::optional<Entry> readBlock() {
        Entry block{{}, lineNumber_ + 1};
        for (Line line; (line = read('|')).kind != Line::Kind::Dropped; block.text += line.text + '\n') {
            if (trimmed(line.text) == ":}")
                return block;
            if (line.kind == Line::Kind::End) {
                complain("the input ended before the :} of a block");
                held_ = line;
                break;
            }
        }
        return std::nullopt;
    }

    // A rejected extension of a good entry is forgotten, so that it can be typed again.
    void enter(const Entry& entry, bool extends) {
        repeated_.reset();
        carefully([&] {
            Reading reading = session_.enter(entry, extends ? previous_->reading.layer.get() : nullptr);
            if (!extends || reading.layer || reading.expression ||
                !(previous_->reading.layer || previous_->reading.expression))
                previous_ = {entry, reading};
        });
    }

    void command(Entry line) {
        previous_.reset();
        repeated_.reset();
        carefully([&] {
            std::string_view text = trimmed(line.text).substr(1);
            std::string_view name = perform(session_, {std::string(text), line.line}).name;
            if (name == "step" || name == "back")
                repeated_ = countIn(splitWord(text).second) ? line : Entry{':' + std::string(name)};
        });
    }

    static void carefully(const std::function<void()>& work) {
        if (std::optional<std::string> complaint = complaintOf(work))
            remark(*complaint);
    }

    bool interactive_;
    Session session_;
    std::unique_ptr<LineReader> reader_;
    uint32_t lineNumber_ = 0;
    std::optional<Line> held_; // read, but not yet taken
    std::optional<Previous> previous_;
    std::optional<Entry> repeated_; // by an empty line
};

} // namespace

int run(const Options& options) {
    return withInterruptsHeld([&] { Loop(options).run(); });
}

} // namespace lazuli::repl
