#include "tests/support/suite.h"

#ifdef QT_WIDGETS_LIB
#include <QApplication>
#include <QStandardPaths>
using Application = QApplication;
#else
#include <QCoreApplication>
using Application = QCoreApplication;
#endif

/// Usage: core_tests SUITE [Qt Test's own arguments]
int main(int argc, char** argv) {
#ifdef QT_WIDGETS_LIB
    QStandardPaths::setTestModeEnabled(true);
#endif
    const Application application(argc, argv);
    Application::setOrganizationName("kktlab-tests");
    const QStringList arguments = Application::arguments().mid(1);
    const auto& suites = kktlab::test::suites();
    const auto suite = suites.find(arguments.value(0));
    if (suite == suites.end()) {
        qWarning("Name one of these suites:");
        for (const auto& [name, factory] : suites) qWarning("  %s", qPrintable(name));
        return 2;
    }
    return QTest::qExec(suite->second().get(), arguments);
}
