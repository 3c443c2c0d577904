#include <QPainter>

#include "core/language/reading.h"
#include "tests/support/suite.h"
#include "ui/style/theme.h"
#include "ui/typeset/formula.h"
#include "ui/typeset/grid.h"
#include "ui/typeset/math_runs.h"
#include "ui/typeset/paragraph.h"

namespace kktlab::test {
namespace {

constexpr double kTypeSize = 20;

std::vector<TypesetBox> piecesOf(const std::string& expression) {
    return typesetExpression(parseProblem("min " + expression).objective, kTypeSize);
}

TypesetBox formulaOf(const std::string& expression) {
    return flow(piecesOf(expression), 1e6, 0);
}

/// The box round all that differs from the corner's pixel, in device pixels.
QRect inkedArea(const QImage& image) {
    QRect area;
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            if (image.pixel(x, y) != image.pixel(0, 0)) area |= QRect(x, y, 1, 1);
        }
    }
    return area;
}

QImage paintedAt(const TypesetBox& box, QPointF origin, double ratio, QImage::Format format) {
    QImage image(QSize(400, 160) * ratio, format);
    image.setDevicePixelRatio(ratio);
    image.fill(Qt::white);
    QPainter painter(&image);
    box.paint(painter, origin);
    painter.end();
    return image;
}

class TypesetTest : public QObject {
    Q_OBJECT

private slots:
    void anEquationInASentenceIsOneWord() {
        QCOMPARE(wordsOf(RichText{} << "near μ = 1 it is slow", kTypeSize).size(), 5U);
        QCOMPARE(wordsOf(RichText{} << math("μ") << " = " << math("1") << " holds", kTypeSize).size(), 2U);
    }

    void aParagraphKeepsWithinItsWidthAndLosesNoSign() {
        const RichText text = RichText{} << strong("Step 3") << ": near " << math("μ₁")
                                         << " = 1.5, it is slow.\n最小化の問題を解く手順を示す";
        Paragraph paragraph(text, kTypeSize);
        const double twoLines = paragraph.fit(1e4);
        QCOMPARE(twoLines, 2 * Paragraph(RichText{} << "one", kTypeSize).fit(1e4));
        for (int width = 110; width < 200; width += 7) {
            QVERIFY(paragraph.fit(width) > twoLines);
            std::map<double, QString> lines;
            QString all;
            for (const Paragraph::Piece& word : paragraph.pieces()) {
                QVERIFY(word.box.width() == 0 || word.at.x() + word.box.width() <= width);
                lines[word.at.y()] += word.box.plain();
                all += word.box.plain();
            }
            QCOMPARE(all.remove(' '), "Step3:nearμ1=1.5,itisslow.最小化の問題を解く手順を示す");
            QVERIFY(std::ranges::any_of(
                lines, [](auto line) { return line.second.remove(' ').contains("μ1=1.5,"); }));
        }
    }

    void aFractionOrALimitIsNotBroken() {
        for (const char* formula : {"(√5)/2", "m/t", "x → ∞"}) {
            Paragraph paragraph(RichText{} << formula, kTypeSize);
            QCOMPARE(paragraph.fit(1), paragraph.fit(1e4));
        }
    }

    void aClosedFormStaysOnOneLine() {
        Paragraph paragraph(RichText{} << "at (−1 + 2√7)/2 only", kTypeSize);
        paragraph.fit(1);
        QCOMPARE(paragraph.pieces().size(), 3U);
    }

    void aNewLineCountsAfterANumberToo() {
        Paragraph paragraph(RichText{} << "It is 1.04\nThe rest, 2" << strong("\nfollows"), kTypeSize);
        QCOMPARE(paragraph.fit(1e4), 3 * Paragraph(RichText{} << "one", kTypeSize).fit(1e4));
    }

    void aLineWithWordsFromRightToLeftIsSetWhole() {
        const char* const text = "בעיה 12 ראשונה x עכשיו";
        Paragraph paragraph(RichText{} << text, kTypeSize);
        paragraph.fit(1e4);
        QCOMPARE(paragraph.pieces().size(), 1U);
        QCOMPARE(paragraph.pieces()[0].box.plain(), text);
    }

    void aScriptThatNoFontKnowsStillLeavesInk() {
        for (const char* const text : {"हिन्दी", "বাংলা", "தமிழ்", "ខ្មែរ"})
            QVERIFY(!inkedArea(
                         paintedAt(typeset(RichText{} << text, kTypeSize), {20, 60}, 1, QImage::Format_RGB32))
                         .isEmpty());
    }

    void signsSetSideBySideAreAsWideAsQtSetsThem() {
        for (const QString text : {"−1.2345×10⁻¹⁷", "AVAILABLE office, (71)"}) {
            const QFont font = wordsFont(kTypeSize);
            VERIFY_NEAR(TypesetBox(text, font, Qt::black).width(),
                        QFontMetricsF(font).horizontalAdvance(text), 0.1);
        }
    }

    void symbolsSlantButWordsAndDigitsDoNot() {
        QStringList runs;
        for (const MathRun& run : splitMath("μ₁∇log Ax²")) {
            const char* script = run.script == Script::Sub ? "_" : run.script == Script::Super ? "^" : "";
            runs << script + (run.italic ? "/" + run.text + "/" : run.text);
        }
        QCOMPARE(runs.join('|'), "/μ/|_1|∇log |/Ax/|^2");
    }

    void aFormulaShowsWhatABlackboardWould() {
        for (const auto& [typed, set] : std::initializer_list<std::pair<const char*, const char*>>{
                 {"2*x - y", "2x−y"},
                 {"x*2", "x·2"},
                 {"x*-y", "x(−y)"},
                 {"(x + 1)/(y + 2)", "x+1y+2"},
                 {"x^(y + 1)", "xy+1"},
                 {"sin(x)^2", "(sin(x))2"},
                 {"alpha + .5", "α+0.5"},
                 {"[1, 2, 3, 4, 5, 6, 7]", "[1 × 7 entries]"}})
            QCOMPARE(formulaOf(typed).plain(), set);
    }

    void scriptsAndFractionsLeaveTheBaseline() {
        const TypesetBox x = formulaOf("x");
        QVERIFY(formulaOf("x^2").ascent() > x.ascent());
        QCOMPARE(formulaOf("x^2").descent(), x.descent());
        QVERIFY(formulaOf("x1").descent() > x.descent());
        const TypesetBox fraction = formulaOf("(x + y)/(x - y)");
        QVERIFY(fraction.ascent() > x.ascent() && fraction.descent() > x.descent());
        QVERIFY(fraction.width() < formulaOf("x + y").width() + kTypeSize);
    }

    void aLongSumBreaksBetweenItsTerms() {
        const std::vector<TypesetBox> terms = piecesOf("x1^2 + x2^2 + x3^2 + x4^2 + x5^2 + x6^2");
        QCOMPARE(terms.size(), 6U);
        const TypesetBox line = flow(terms, 1e6, 10);
        const TypesetBox broken = flow(terms, line.width() / 2, 10);
        QVERIFY(broken.width() <= line.width() / 2);
        QVERIFY(broken.height() > 2 * line.height());
        QCOMPARE(broken.plain(), line.plain());
    }

    void aHugeFormulaIsCutShort() {
        std::string sum = "x";
        for (int i = 0; i < 3000; ++i) sum += " + x";
        const QString set = formulaOf(sum).plain();
        QVERIFY(set.endsWith("⋯") && set.size() < 400);
    }

    void aGridsColumnIsAsWideAsItsWidestCell() {
        const GridCell narrow{formulaOf("1")};
        const GridCell wide{formulaOf("1000")};
        const TypesetBox row = typesetGrid({{wide, wide}}, kTypeSize);
        const TypesetBox square = typesetGrid({{wide, narrow}, {narrow, wide}}, kTypeSize);
        QCOMPARE(square.width(), row.width());
        VERIFY_NEAR(square.height(), 2 * row.height(), 4);
    }

    void theInkFillsTheBoxAndStaysInIt() {
        for (const char* typed : {"f*j", "sqrt(x^2 + 1)/abs(y)", "(1/x + 1)^2", "norm([x, 1; 2, y])"}) {
            const TypesetBox box = formulaOf(typed);
            const QRectF claimed(30, 80 - box.ascent(), box.width(), box.height());
            const QRectF inked = inkedArea(paintedAt(box, {30, 80}, 1, QImage::Format_RGB32));
            QVERIFY2(claimed.adjusted(-3, -3, 3, 3).contains(inked), typed);
            QVERIFY2(inked.contains(claimed.adjusted(8, 8, -8, -8)), typed);
        }
    }

    void keptGlyphsLandWhereQtDrawsThem() {
        const TypesetBox box("Weight 0.25", wordsFont(kTypeSize), Qt::blue);
        for (const double ratio : {1.0, 1.5, 2.0}) {
            const QImage kept = paintedAt(box, {30.4, 80}, ratio, QImage::Format_RGB32);
            const QRect area = inkedArea(kept);
            const QRect expected =
                inkedArea(paintedAt(box, {30.4, 80}, ratio, QImage::Format_ARGB32_Premultiplied));
            QVERIFY(expected.adjusted(-1, -1, 1, 1).contains(area) &&
                    area.contains(expected.adjusted(1, 1, -1, -1)));
            for (int x = area.left(); x <= area.right(); ++x)
                QCOMPARE(qBlue(kept.pixel(x, area.center().y())), 255);
        }
    }
};

const Suite<TypesetTest> kTypesetTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "typeset_test.moc"
