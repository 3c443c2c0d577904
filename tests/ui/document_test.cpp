#include "ui/document/document.h"

#include <QTemporaryDir>

#include "core/model/base/random.h"
#include "tests/support/suite.h"
#include "ui/document/files.h"

#ifdef Q_OS_UNIX
#include <csignal>
#include <sys/resource.h>
#endif

namespace kktlab::test {
namespace {

class DocumentTest : public QObject {
    Q_OBJECT

private slots:
    void undoRetracesEveryGesture() {
        Random random(1);
        Document document;
        QStringList history{"min x"};
        document.reset(history[0]);
        for (int gesture = 0; gesture < 100; ++gesture) {
            for (int i = random.below(4); i >= 0; --i) {
                QString text = document.text();
                text.replace(random.below(static_cast<int>(text.size()) + 1), random.below(3),
                             QString("ab").left(random.below(3)));
                document.edit(text, Edit::Typing);
            }
            document.endGesture();
            if (document.text() != history.back()) history << document.text();
        }
        QVERIFY(history.size() > 50);
        for (; !history.isEmpty(); document.undoStack().undo()) QCOMPARE(document.text(), history.takeLast());
    }

    void aFullDiskLeavesTheOldFileWhole() {
#ifdef Q_OS_UNIX
        const QTemporaryDir folder;
        const QString path = folder.filePath("a.kkt");
        writeFile(path, "min x^2");
        std::signal(SIGXFSZ, SIG_IGN);
        rlimit usual{};
        getrlimit(RLIMIT_FSIZE, &usual);
        for (const int size : {100, 100'000}) {
            const rlimit cramped{10, usual.rlim_max};
            std::string message;
            setrlimit(RLIMIT_FSIZE, &cramped);
            try {
                writeFile(path, QByteArray(size, 'x'));
            } catch (const FileError& error) {
                message = error.what();
            }
            setrlimit(RLIMIT_FSIZE, &usual);
            VERIFY_CONTAINS(message, "is full, or has gone. The old file is unchanged");
            QCOMPARE(readProblemText(path), "min x^2");
        }
#else
        QSKIP("A limit on the size of files stands in for the disk");
#endif
    }

    void afterSavingOnlyNewWorkIsAskedAbout() {
        const QTemporaryDir folder;
        Document document;
        document.edit("min x^2", Edit::Typing);
        document.saveAs(folder.filePath("a.kkt"));
        document.edit("min x^2\nview [0, 1]", Edit::View);
        QVERIFY(!document.hasUnsavedWork());
        document.undoStack().setIndex(0);
        QVERIFY(document.hasUnsavedWork());
    }

    void aFailedSaveOrOpenLosesNothing() {
        const QTemporaryDir folder;
        Document document;
        document.edit("min x^2", Edit::Typing);
        QVERIFY_EXCEPTION_THROWN(document.saveAs(folder.filePath("missing/a.kkt")), FileError);
        QVERIFY_EXCEPTION_THROWN(document.open(folder.filePath("a.kkt")), FileError);
        QVERIFY(document.hasUnsavedWork() && document.path().isEmpty());
        document.saveAs(folder.filePath("a.kkt"));
        QVERIFY(!document.hasUnsavedWork());
        QCOMPARE(readProblemText(folder.filePath("a.kkt")), "min x^2");
    }
};

const Suite<DocumentTest> kDocumentTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "document_test.moc"
