#include "ui/platform/platform.h"

#ifdef Q_OS_WIN
#include <QStringDecoder>
#include <fcntl.h>
#include <io.h>
#include <iostream>
#include <qt_windows.h>
#endif

namespace kktlab {

#ifdef Q_OS_WIN
namespace {

/// A console shows bytes in its own code page, so it is given UTF-16.
class ConsoleBuffer : public std::streambuf {
public:
    explicit ConsoleBuffer(HANDLE console) : console_(console) {}

protected:
    std::streamsize xsputn(const char* bytes, std::streamsize count) override {
        const QString text = decoder_(QByteArrayView(bytes, count));
        DWORD written = 0;
        WriteConsoleW(console_, text.utf16(), static_cast<DWORD>(text.size()), &written, nullptr);
        return count;
    }

    int_type overflow(int_type byte) override {
        const char one = traits_type::to_char_type(byte);
        if (byte != traits_type::eof()) xsputn(&one, 1);
        return traits_type::not_eof(byte);
    }

private:
    HANDLE console_;
    QStringDecoder decoder_{QStringDecoder::Utf8};
};

}  // namespace

void prepareTerminal() {
    for (const auto& [stream, id] :
         {std::pair(&std::cout, STD_OUTPUT_HANDLE), {&std::cerr, STD_ERROR_HANDLE}}) {
        DWORD mode = 0;
        if (GetConsoleMode(GetStdHandle(id), &mode)) stream->rdbuf(new ConsoleBuffer(GetStdHandle(id)));
    }
    for (FILE* file : {stdin, stdout, stderr}) {
        if (_fileno(file) >= 0 && !_isatty(_fileno(file))) _setmode(_fileno(file), _O_BINARY);
    }
}
#else
void prepareTerminal() {}
#endif

}  // namespace kktlab
