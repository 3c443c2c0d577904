#include "ui/document/link.h"

#include <QClipboard>
#include <QSettings>
#include <random>

#include "core/language/parser.h"
#include "tests/support/window.h"
#include "ui/document/examples.h"
#include "ui/document/files.h"

namespace kktlab::test {
namespace {

const char* const kSite = "https://example.org/my course/";

class LinkTest : public QObject {
    Q_OBJECT

private slots:
    void anyTextComesBackAndOnlyTheFragmentHoldsIt() {
        std::mt19937 random(3);
        const QString letters = "x1 ^+&#%=\n\"<μ≤é";
        for (const int length : {0, 1, 40, 3000, 200'000}) {
            QString text;
            while (text.size() < length) text += letters[static_cast<qsizetype>(random() % 15)];
            const QString address = writeLink(kSite, {text, 4});
            QVERIFY(isLink(address) && address.startsWith("https://example.org/my%20course/#"));
            QCOMPARE(readLink(address).text, text);
            QCOMPARE(readLink(address).scene, 4U);
        }
        QVERIFY(!isLink("min x # https://example.org/#z=abc"));
        QVERIFY_THROWS_EXCEPTION(UsageError, writeLink("example", {"min x"}));
    }

    void aLinkHasTheLimitsOfAFile() {
        const QByteArray packed = qCompress(QByteArray(2 * kMostTextBytes, ' '), 9).mid(4);
        const QString cut = writeLink(kSite, {findExample("lagrange")->text}).chopped(20);
        for (const QString& address :
             {"https://a/#z=" + QString(packed.toBase64(QByteArray::Base64UrlEncoding)), cut,
              QString("https://a/#text=a%00b"), "https://a/#text=" + QString(kMostTextBytes + 1, 'x')})
            QVERIFY_THROWS_EXCEPTION(FileError, readLink(address));
    }

    void aCopiedLinkOpensAtTheSameStep() {
        QSettings().setValue("site", kSite);
        User lecturer(exampleText("barrier-lens"));
        for (const Qt::Key key : {Qt::Key_Home, Qt::Key_Down, Qt::Key_Down, Qt::Key_Right, Qt::Key_L})
            lecturer.press(key);
        lecturer.press(Qt::Key_L, Qt::ControlModifier | Qt::ShiftModifier);
        QVERIFY(isLink(QApplication::clipboard()->text()));

        User student("min x^2");
        student.click(student.find<Editor>());
        student.press(Qt::Key_V, Qt::ControlModifier);
        QCOMPARE(student.read("caption"), lecturer.read("caption"));
        QCOMPARE(student.window.plane().problemPlot()->key.plain(),
                 lecturer.window.plane().problemPlot()->key.plain());
        QVERIFY(student.window.session().document().path().isEmpty());
    }

    void aPageTakesATextAsText() {
        const QByteArray page =
            pageWith(pageWith(R"(<p><textarea id="problem" hidden></textarea><p>)", "old"), "</textarea> &");
        QCOMPARE(page, "<p><textarea id=\"problem\" hidden>\n&lt;/textarea&gt; &amp;</textarea><p>");
        QVERIFY_THROWS_EXCEPTION(UsageError, pageWith("<p>", "min x"));
    }
};

const Suite<LinkTest> kLinkTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "link_test.moc"
