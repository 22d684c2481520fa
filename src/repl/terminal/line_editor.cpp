// Editing by libedit. Keys are read here and not by the library, so that signals are events like any other.
#include "os/console.h"
#include "repl/terminal/history.h"
#include "repl/terminal/line_reader.h"
#include "repl/terminal/signals.h"
#include "repl/terminal/terminal_mode.h"
#include "support/failure.h"

#include <fmt/core.h>

#include <algorithm>
#include <clocale>
#include <cwchar>
#include <optional>
#include <utility>

namespace lazuli::repl {
namespace {

constexpr size_t mostListed = 120;

constexpr std::pair<const char*, const char*> keys[] = {
    {"^I", "complete"},
    {"^R", "em-inc-search-prev"},
    {"^W", "ed-delete-prev-word"},
    {"\033[1~", "ed-move-to-beg"},
    {"\033[4~", "ed-move-to-end"},
    {"\033[3~", "ed-delete-next-char"},
    {"\033[1;5C", "em-next-word"},
    {"\033[1;5D", "ed-prev-word"},
};

// Of sorted names. It ends between two characters.
std::string commonStart(const std::vector<std::string>& names) {
    const std::string& first = names.front();
    size_t length = std::ranges::mismatch(first, names.back()).in1 - first.begin();
    while (length > 0 && (first[length] & 0xC0) == 0x80)
        --length;
    return first.substr(0, length);
}

std::string inColumns(const std::vector<std::string>& names) {
    size_t shown = std::min(names.size(), mostListed);
    size_t width = std::ranges::max(names, {}, &std::string::size).size() + 2;
    size_t columns = std::max<size_t>(1, (os::resultWidth() > 0 ? os::resultWidth() : 80) / width);
    std::string text;
    for (size_t i = 0; i < shown; ++i)
        text += (i + 1) % columns == 0 || i + 1 == shown ? names[i] + '\n' : fmt::format("{:{}}", names[i], width);
    return shown < names.size() ? text + fmt::format("and {} more\n", names.size() - shown) : text;
}

class LineEditor final : public LineReader {
public:
    explicit LineEditor(Completer completer)
        : completer_(std::move(completer)), screen_(isatty(STDOUT_FILENO) ? stdout : stderr),
          editor_(el_init("lazuli", stdin, screen_, stderr), el_end) {
        if (!editor_)
            throw Failure("cannot set up the terminal for editing");
        EditLine* editor = editor_.get();
        el_set(editor, EL_CLIENTDATA, this);
        el_set(editor, EL_EDITOR, "emacs");
        el_set(editor, EL_HIST, history, history_.lines());
        el_set(editor, EL_PROMPT, +[](EditLine* from) { return of(from).prompt_.c_str(); });
        el_set(editor, EL_GETCFN, +[](EditLine* from, wchar_t* key) { return of(from).readKey(*key); });
        el_set(
            editor, EL_ADDFN, "complete", "Complete the word before the cursor",
            +[](EditLine* from, int) { return of(from).complete(); });
        for (auto [key, action] : keys)
            el_set(editor, EL_BIND, key, action, nullptr);
        el_source(editor, nullptr);
    }

    Line read(const std::string& prompt) override {
        SignalWatch signals({SIGTSTP, SIGWINCH});
        TerminalMode outside;
        waiting_.emplace(signals, outside);
        prompt_ = prompt;
        el_resize(editor_.get());
        int count = 0;
        const char* typed = el_gets(editor_.get(), &count);
        if (waiting_->thrown)
            std::rethrow_exception(waiting_->thrown);
        if (waiting_->isInterrupted || !typed) {
            fputs(waiting_->isInterrupted ? "^C\n" : "\n", screen_);
            fflush(screen_);
            return {waiting_->isInterrupted ? Line::Kind::Dropped : Line::Kind::End};
        }
        std::string text = typed;
        text.erase(text.find_last_not_of("\r\n") + 1);
        if (text.find_first_not_of(" \t") != std::string::npos)
            history_.add(text);
        return {Line::Kind::Text, text};
    }

private:
    // What `read` shares with the functions that the library calls back.
    struct Waiting {
        const SignalWatch& signals;
        const TerminalMode& outside;
        bool isTypedAhead = true;
        bool isInterrupted = false;
        std::exception_ptr thrown; // it must not pass through the library
    };

    static LineEditor& of(EditLine* editor) {
        void* self = nullptr;
        el_get(editor, EL_CLIENTDATA, &self);
        return *static_cast<LineEditor*>(self);
    }

    // Gives 1 for a key, and 0 to end the line. Bytes that make no character are passed over.
    int readKey(wchar_t& key) noexcept {
        try {
            std::mbstate_t state = {};
            for (char byte = 0; readByte(byte);) {
                size_t used = std::mbrtowc(&key, &byte, 1, &state);
                if (used == size_t(-1)) {
                    state = {};
                    used = std::mbrtowc(&key, &byte, 1, &state);
                }
                if (used <= 1)
                    return 1;
            }
        } catch (...) {
            waiting_->thrown = std::current_exception();
        }
        return 0;
    }

    bool readByte(char& byte) {
        waiting_->isTypedAhead = waiting_->isTypedAhead && isInputWaiting();
        while (!waiting_->isInterrupted && !waiting_->thrown) {
            if (int signal = waiting_->signals.await(STDIN_FILENO)) {
                answer(signal);
                continue;
            }
            bool got = ::read(STDIN_FILENO, &byte, 1) == 1;
            if (got && byte == 0 && waiting_->isTypedAhead) // what a terminal makes of Ctrl-D while it reads by line
                byte = '\x04';
            return got;
        }
        return false;
    }

    void answer(int signal) {
        if (signal == SIGINT) {
            waiting_->isInterrupted = true;
        } else if (signal == SIGWINCH) {
            el_resize(editor_.get());
        } else {
            suspend();
            el_resize(editor_.get());
            el_set(editor_.get(), EL_REFRESH);
        }
    }

    void suspend() const {
        TerminalMode editing;
        waiting_->outside.restore();
        sigset_t stop;
        sigemptyset(&stop);
        sigaddset(&stop, SIGTSTP);
        raise(SIGTSTP);
        pthread_sigmask(SIG_UNBLOCK, &stop, nullptr);
        pthread_sigmask(SIG_BLOCK, &stop, nullptr);
    }

    // With nothing to complete, a tab is a space, so that indented text can be pasted.
    unsigned char complete() noexcept {
        const LineInfo* line = el_line(editor_.get());
        std::string typed(line->buffer, line->cursor);
        auto [word, candidates, endsWithSpace] = completer_(typed);
        if (candidates.empty())
            return word.empty() ? insert(" ") : CC_ERROR;
        std::string more = commonStart(candidates).substr(word.size());
        if (candidates.size() == 1)
            return insert(endsWithSpace && !candidates.front().ends_with('/') ? more + ' ' : more);
        if (!more.empty())
            return insert(more);
        fprintf(screen_, "\n%s", inColumns(candidates).c_str());
        el_set(editor_.get(), EL_REFRESH);
        return CC_NORM;
    }

    unsigned char insert(const std::string& text) {
        el_insertstr(editor_.get(), text.c_str());
        return CC_REFRESH;
    }

    Completer completer_;
    FILE* screen_;
    LineHistory history_;
    std::unique_ptr<EditLine, decltype(&el_end)> editor_;
    std::string prompt_;
    std::optional<Waiting> waiting_;
};

} // namespace

// Sources are UTF-8 whatever the user's locale is.
std::unique_ptr<LineReader> lineEditor(Completer completer) {
    if (!setlocale(LC_CTYPE, "C.UTF-8"))
        setlocale(LC_CTYPE, "");
    return std::make_unique<LineEditor>(std::move(completer));
}

} // namespace lazuli::repl
