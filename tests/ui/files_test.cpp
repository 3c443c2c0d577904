#include "ui/document/files.h"

#include <QMenu>
#include <QMessageBox>
#include <QMimeData>
#include <QSettings>
#include <QTemporaryDir>

#include "tests/support/window.h"
#include "ui/document/recovery.h"
#include "ui/window/file_commands.h"

namespace kktlab::test {
namespace {

/// Presses a button of the next message box, and keeps its text.
class Answerer : public QTimer {
public:
    explicit Answerer(QMessageBox::StandardButton answer) {
        connect(this, &QTimer::timeout, this, [this, answer] {
            auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget());
            if (box == nullptr) return;
            question = box->text().toStdString();
            stop();
            QTest::mouseClick(box->button(answer), Qt::LeftButton);
        });
        start(10);
    }

    std::string question;
};

class FilesTest : public QObject {
    Q_OBJECT

private slots:
    void closingWithUnsavedWorkAsks() {
        User user("");
        user.replaceText("min x^2");
        const Answerer cancel(QMessageBox::Cancel);
        user.window.close();
        QTRY_VERIFY(!cancel.question.empty());
        VERIFY_CONTAINS(cancel.question, "not saved");
        QVERIFY(user.window.isVisible());
        const Answerer discard(QMessageBox::Discard);
        user.window.close();
        QTRY_VERIFY(!user.window.isVisible());
    }

    void aFailedSaveSaysSoAndKeepsTheWork() {
        const QTemporaryDir folder;
        QDir(folder.path()).mkdir("gone");
        User user("min x^2");
        Document& document = user.window.session().document();
        document.saveAs(folder.filePath("gone/a.kkt"));
        document.edit("min y^2", Edit::Typing);
        QVERIFY(QDir(folder.path()).rename("gone", "moved"));
        const Answerer answer(QMessageBox::Ok);
        user.window.files().save();
        QTRY_VERIFY(!answer.question.empty());
        VERIFY_CONTAINS(answer.question, "Cannot write");
        QVERIFY(document.hasUnsavedWork());
        QCOMPARE(readProblemText(folder.filePath("moved/a.kkt")), "min x^2");
    }

    void aChangeByAnotherProgramIsNoticed() {
        const QTemporaryDir folder;
        const QString path = folder.filePath("a.kkt");
        User user("min x^2");
        user.window.session().document().saveAs(path);
        writeFile(path, "min (x-1)^2");
        QTRY_COMPARE(user.text(), "min (x-1)^2");
        QVERIFY(!user.window.session().document().hasUnsavedWork());

        user.replaceText("min (x-2)^2");
        const Answerer keep(QMessageBox::No);
        writeFile(path, "min (x-3)^2");
        QTRY_VERIFY(!keep.question.empty());
        QCOMPARE(user.text(), "min (x-2)^2");
        QVERIFY(user.window.session().document().hasUnsavedWork());
    }

    void unsavedTextOutlivesAKilledProcess() {
        const QTemporaryDir folder;
        const QTemporaryDir left;
        {
            Document document;
            const Recovery recovery(document, folder.path());
            document.edit("min (é - 4)^2", Edit::Typing);
            const auto copies = [&] { return QDir(folder.path()).entryInfoList({"*.json"}); };
            QTRY_COMPARE(copies().size(), 1);
            // While its process lives the copy is not offered. A killed one leaves it behind.
            Document other;
            QVERIFY(!Recovery(other, folder.path()).findLost());
            QVERIFY(QFile::copy(copies()[0].filePath(), left.filePath("left.json")));
        }
        QVERIFY(QDir(folder.path()).isEmpty());
        User user("min x^2");
        const Answerer answer(QMessageBox::Yes);
        user.window.files().guardAgainstCrashes(left.path());
        QTRY_COMPARE(user.text(), "min (é - 4)^2");
        QVERIFY(user.window.session().document().hasUnsavedWork() &&
                !QFile::exists(left.filePath("left.json")));
    }

    void aDroppedFileOpensWithItsDataAndBecomesRecent() {
        const QTemporaryDir folder;
        QDir(folder.path()).mkdir("données à part");
        const QString path = folder.filePath("données à part/é.kkt");
        writeFile(path, "min (x - read(\"é b.csv\"))^2");
        writeFile(folder.filePath("données à part/é b.csv"), "2.5");
        User user("min x^2");
        QMimeData data;
        data.setUrls({QUrl::fromLocalFile(path)});
        QDragEnterEvent enter({400, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QDropEvent drop({400, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QApplication::sendEvent(user.window.windowHandle(), &enter);
        QApplication::sendEvent(user.window.windowHandle(), &drop);
        user.window.settle();
        VERIFY_CONTAINS(user.read("outcome"), "Converged to 2.5,");

        user.window.session().document().reset("min x^2");
        QMenu recent;
        user.window.files().fillRecentMenu(recent);
        recent.actions().front()->trigger();
        QCOMPARE(user.window.session().document().path(), path);
    }

    void theLayoutIsRemembered() {
        QSettings().clear();
        {
            User user("min x^2");
            user.window.rememberLayout();
            user.window.resize(700, 500);
            QVERIFY(user.window.close());
        }
        User user("min x^2");
        user.window.rememberLayout();
        QCOMPARE(user.window.size(), QSize(700, 500));
        QSettings().clear();
    }
};

const Suite<FilesTest> kFilesTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "files_test.moc"
