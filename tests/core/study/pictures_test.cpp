#include <numeric>
#include <set>

#include "core/picture/scene/colour_bar.h"
#include "core/picture/scene/problem_plot.h"
#include "core/picture/scene/run_figure.h"
#include "core/picture/space/solid.h"
#include "core/picture/space/space_figure.h"
#include "core/study/basins.h"
#include "core/study/study.h"
#include "core/study/sweep.h"
#include "core/words/export/scipy.h"
#include "core/words/export/tables.h"
#include "tests/support/problems.h"

namespace kktlab::test {
namespace {

double areaOf(const Solid& solid) {
    double area = 0;
    for (const Facet& facet : solid.facets) {
        for (std::size_t i = 2; i < facet.corners.size(); ++i) {
            const Spot a = (facet.corners[i - 1] - facet.corners[0]).head<3>();
            const Spot b = (facet.corners[i] - facet.corners[0]).head<3>();
            area += std::sqrt(std::max(0.0, a.squaredNorm() * b.squaredNorm() - a.dot(b) * a.dot(b))) / 2;
        }
    }
    return area;
}

Solid surfacesOf(const std::string& text) {
    const Range side{-1.5, 1.5};
    return constraintSurfaces(readProblem(text).problem, {side, side, side});
}

class PicturesTest : public QObject {
    Q_OBJECT

private slots:
    void aSphereIsDrawnWholeAndNothingElse() {
        const Solid solid = surfacesOf("min x + y*z st x^2 + y^2 + z^2 = 1");
        VERIFY_NEAR(areaOf(solid), 16 * std::atan(1.0), 0.05);
        for (const Facet& facet : solid.facets) {
            for (const Corner& corner : facet.corners) VERIFY_NEAR(corner.head<3>(), corner.tail<3>(), 0.002);
        }
    }

    void aConstraintThatDividesByZeroHoldsNowhere() {
        for (const std::string constraint : {"y <= 2 - x^2/c", "y <= 2 + x^2/c", "y <= 1/c", "y*c^-1 <= 1"}) {
            const Problem problem = readProblem("parameter c = 0\nmin x^2 + y^2 st " + constraint).problem;
            const ProblemPlot plot = makeProblemPlot(Section(problem, Frame::ofVariables(problem, {0, 1})),
                                                     {{-2, 2}, {-2, 2}, 200, 200}, {}, {});
            QCOMPARE(std::ranges::count(plot.feasible->values, 0), 200 * 200);
            QVERIFY2(plot.remarks.empty() && plot.constraints.at(0).curves.empty(), constraint.c_str());
        }
    }

    void aBarriersTintEndsAtItsWallBesideAnEqualityToo() {
        const Problem problem = readProblem("min x + y st x^2 + y^2 <= 1, x = y").problem;
        const ProblemPlot plot =
            makeProblemPlot(Section(problem, Frame::ofVariables(problem, {0, 1})),
                            {{-2, 2}, {-2, 2}, 200, 200}, {Reformulation::Barrier, 1}, {});
        VERIFY_NEAR(std::accumulate(plot.domain.values.begin(), plot.domain.values.end(), 0.0) / 255,
                    4 * std::atan(1.0) * 50 * 50, 10);
    }

    void aGraphOutsideTheViewIsMentioned() {
        const Problem problem = readProblem("min x st x >= 0").problem;
        const auto remarksAt = [&](double weight) {
            return makeProblemPlot(Section(problem, Frame::ofVariables(problem, {0, 1})),
                                   {{0, 0.1}, {0, 0.1}, 200, 200}, {Reformulation::Barrier, weight}, {})
                .remarks;
        };
        VERIFY_CONTAINS(remarksAt(1).at(0), "f + φ/t");
        QVERIFY(remarksAt(1000).empty());
    }

    void noMultipliersForceIsDrawnAtAKink() {
        const auto forcesFor = [](const std::string& objective) {
            const Problem problem = readProblem("min " + objective + " st x^2 + y^2 <= 2").problem;
            const Figure figure =
                drawGradients(Section(problem, Frame::ofVariables(problem, {0, 1})),
                              {{-2, 2}, {-2, 2}, 600, 600}, vec({1, 1}), vec({0.5}), {}, nullptr);
            return std::ranges::count_if(
                figure.labels, [](const Label& label) { return label.text.plain().starts_with("μ"); });
        };
        QCOMPARE(forcesFor("-x - y"), 1);
        QCOMPARE(forcesFor("|x - 1| + |y - 2|"), 0);
    }

    void runsWithDifferentLimitsAreComparedByTheirResiduals() {
        const auto axisFrom = [](const std::string& start) {
            const StudyInput input(
                "min x^4 - 4x^2 + x\nstart 2\nmethod sqp\nmethod lagrange-newton: start = " + start);
            return makeStudy(input, {})->series.at(0).quantity;
        };
        QCOMPARE(axisFrom("(1.5)"), "|f − f*|");
        QCOMPARE(axisFrom("(-2)"), "‖r‖");
    }

    void aBarriersWallIsKeptOnlyWhileItStandsStill() {
        const auto plotOf = [](const std::string& radius, double weight, const ProblemPlot* alike) {
            const Problem problem = readProblem("min x + y st x = y, x^2 + y^2 <= " + radius).problem;
            return makeProblemPlot(Section(problem, Frame::ofVariables(problem, {0, 1})),
                                   {{-2, 2}, {-2, 2}, 200, 200}, {Reformulation::Barrier, weight}, {}, {},
                                   alike);
        };
        const ProblemPlot before = plotOf("1", 1, nullptr);
        for (const char* radius : {"1", "2"})
            QCOMPARE(plotOf(radius, 5, &before).domain.values, plotOf(radius, 5, nullptr).domain.values);
    }

    void aPlotMadeFromAnotherIsAsIfMadeAfresh() {
        const Viewport view{{-2, 2}, {-2, 2}, 200, 200};
        const auto plotOf = [&](const char* text, const ProblemPlot* alike) {
            const Problem problem = readProblem(text).problem;
            return makeProblemPlot(Section(problem, Frame::ofVariables(problem, {0, 1})), view, {}, {}, {},
                                   alike);
        };
        const std::array texts{"min x^2 + y st x^2 <= y, x + y <= 1",
                               "min x^2 + y st x^2 <= y, x + y <= 0.5",
                               "min x^2 - y st x^2 <= y, x + y <= 1",
                               "min x^2 + y st x^2 = y, x + y <= 1",
                               "min x^2 + y st x + y <= 1",
                               "min log(x) + y st x + y <= 1",
                               "min x^2 + y"};
        for (const char* before : texts) {
            const ProblemPlot alike = plotOf(before, nullptr);
            for (const char* text : texts) {
                const ProblemPlot fresh = plotOf(text, nullptr);
                const ProblemPlot made = plotOf(text, &alike);
                QVERIFY2(made.feasible->values == fresh.feasible->values, text);
                QCOMPARE(made.constraints.size(), fresh.constraints.size());
                QVERIFY2(std::ranges::equal(made.constraints, fresh.constraints, {}, &ZeroSet::curves,
                                            &ZeroSet::curves),
                         text);
                QVERIFY2(std::ranges::equal(made.contourMap.levels, fresh.contourMap.levels, {},
                                            &LevelSet::curves, &LevelSet::curves),
                         text);
            }
        }
    }

    void inequalitiesShowOnlyTheirFeasibleFacesAndPolesNothing() {
        VERIFY_NEAR(areaOf(surfacesOf("min x st 0 <= x <= 1, 0 <= y <= 1, 0 <= z <= 1")), 6.0, 1e-6);
        VERIFY_NEAR(areaOf(surfacesOf("min y + z st 1/(x - 0.31) = 2")), 9.0, 0.01);
    }

    void aSurfaceLiesOnItsFunction() {
        const StudyInput input(exampleText("barrier-disk") + "show surface");
        const Solid solid = solidOf(input, *makeStudy(input), {Reformulation::Barrier, 1});
        QVERIFY(solid.facets.size() > 300);
        for (const Facet& facet : solid.facets) {
            for (const Corner& corner : facet.corners)
                QVERIFY(corner.head<2>().norm() < 1 && solid.box[2].contains(corner[2]));
        }
        // The rim is one closed line, at the top of the box.
        const std::vector<Spot>& rim = solid.curves[0].points;
        QCOMPARE(std::ranges::count_if(rim, [](const Spot& spot) { return !spot.allFinite(); }), 1);
        VERIFY_NEAR(rim.front(), rim.end()[-2], 1e-5);
        for (const Spot& spot : std::span(rim).first(rim.size() - 1))
            VERIFY_NEAR(spot[2], solid.box[2].high, 0.02 * solid.box[2].size());
    }

    void aBarriersWallMayLieOnALineOfTheMesh() {
        const StudyInput input("min x + 2y st x >= -1, y >= -1\nview [-2, 2] x [-2, 2]\nshow surface");
        for (const double t : {1.0, 5.0, 1e4}) {
            const Solid solid = solidOf(input, *makeStudy(input), {Reformulation::Barrier, t});
            QVERIFY(solid.facets.size() > 300);
            for (const Facet& facet : solid.facets) {
                for (const Corner& corner : facet.corners) QVERIFY(corner.head<2>().minCoeff() >= -1);
            }
        }
    }

    void anEmptyPictureOfSpaceSaysWhy() {
        VERIFY_CONTAINS(surfacesOf("min x st x^2 + y^2 + z^2 <= 1, z >= 1.2").remarks.at(0),
                        "feasible parts");
        QVERIFY(surfacesOf("min x st x^2 + y^2 + z^2 <= 1, z >= 0.2").remarks.empty());
    }

    void aTinySurfaceIsAsSmoothAsALargeOne() {
        const Solid solid = surfacesOf("min x st (x - 0.7)^2 + y^2 + (z + 1)^2 = 1e-6");
        VERIFY_NEAR(areaOf(solid) * 1e6, 16 * std::atan(1.0), 0.05);
    }

    void theNumbersOnScalesStandAlone() {
        const Viewport view{{0, 900}, {0, 700}, 900, 700};
        const Solid solid{{Range{0, 3e8}, Range{5e11, 5e11 + 3e8}, Range{0, 3e8}}, {"x", "y", "z"}};
        Chart chart = blankChart(view);
        addColourBar(chart, Hue::Ramp, std::vector{kNaN, 7000.2, 7000.4, kNaN}, math("f"));
        chart.figure.append(drawWalls(solid, Perspective(solid, {30, 25}, view)));
        std::set<std::string> texts;
        for (const Label& label : chart.figure.labels) texts.insert(label.text.plain());
        for (const char* text : {"2×10⁸", "5.002×10¹¹", "7000.2", "7000.4", "z"})
            QVERIFY2(texts.contains(text), text);
    }

    void aSphereIsDrawnWithoutCracks() {
        const Solid solid = surfacesOf("min x + y*z st x^2 + y^2 + z^2 = 1");
        const Viewport view{{0, 800}, {0, 600}, 800, 600};
        Relief relief;
        for (const Camera camera : {Camera{0, 0}, {37, 21}, {-120, -64}, {90, 90}, {15, 30, 3}}) {
            const Perspective perspective(solid, camera, view);
            relief.render(solid, perspective, view, 1, [](Ink) { return 0xFF808080U; });
            const Point centre = perspective({0, 0, 0});
            const double radius = perspective.pixelsPerUnit() / solid.units()[0];
            int wrong = 0;
            for (int row = 0; row < view.height; ++row) {
                for (int column = 0; column < view.width; ++column) {
                    const double distance =
                        length(Point{column + 0.5, view.height - row - 0.5} - centre) / radius;
                    // The far side would show through a crack.
                    const bool inFront =
                        relief.hides(perspective.seen({0, 0, 0}) +
                                     Spot(column + 0.5 - centre.x, view.height - row - 0.5 - centre.y, 0));
                    const bool framed =
                        row > 0 && column > 0 && row + 1 < view.height && column + 1 < view.width;
                    const bool painted = relief.pixels()[row * view.width + column] != 0;
                    if (distance < 0.97 ? framed && !(painted && inFront) : distance > 1.01 && painted)
                        ++wrong;
                }
            }
            QCOMPARE(wrong, 0);
        }
    }

    void whatIsBehindIsHiddenAndWhatIsOutsideIsLeftOut() {
        const Solid solid = surfacesOf("min x + y*z st x^2 + y^2 + z^2 = 1");
        const Viewport view{{0, 800}, {0, 600}, 800, 600};
        const Perspective perspective(solid, {0, 0}, view);
        Relief relief;
        relief.render(solid, perspective, view, 1, [](Ink) { return 0xFF808080U; });
        for (const auto& [spot, hidden] : {std::pair{Spot(1, 0, 0), false},
                                           {{0.6, 0.8, 0}, false},
                                           {{-1, 0, 0}, true},
                                           {{0, 0, 0}, true},
                                           {{-1, 1.2, 0}, false}})
            QCOMPARE(relief.hides(perspective.seen(spot)), hidden);

        SpaceSketch sketch(solid, perspective, relief);
        Figure figure;
        figure.markers = {{sketch.place({-2, 0.1, 0})}, {sketch.place({1.2, 0.2, 0})}};
        figure.addLabel({"outside"}, figure.markers[0].at);
        figure.strokes.push_back({{sketch.place({-1.2, -9, 0}), sketch.place({-1.2, 9, 0})}, {}});
        const Figure shown = sketch.resolve(figure);
        QVERIFY(shown.markers.size() == 1 && shown.labels.empty() && sketch.hasLostMarkers());
        for (const auto& [stroke, reach] : {std::pair{shown.strokes.at(0), 1.0}, {shown.strokes.at(1), 1.5}})
            VERIFY_NEAR(stroke.points.back().x, perspective({0, reach, 0}).x, 4);
        QCOMPARE(shown.strokes[0].pen.dash, Dash::Dotted);
    }

    void theFirstCameraShowsARightAngleAsOne() {
        for (const std::string constraints :
             {"x + y + z = 3, x - z = 2", "x - 2y = 1, y + 3z = 4", "z = 1, x + y = 2"}) {
            const StudyInput input("min x^2 + y^2 + z^2 st " + constraints + "\nstart (0, 0, 0)\nmethod qp");
            const auto study = makeStudy(input);
            const Eigen::Matrix3d axes = axesOf(solidOf(input, *study, {}).camera);
            const Spot step = axes * study->ending->x.normalized();
            const Spot line = axes * study->ending->tangentSpace.col(0);
            VERIFY_NEAR(step.head<2>().normalized().dot(line.head<2>().normalized()), 0.0, 0.2);
            QVERIFY(step.head<2>().norm() > 0.7 && line.head<2>().norm() > 0.7);
        }
    }

    void theFeasibleFrameShowsAHill() {
        const auto study = makeStudy(StudyInput(exampleText("plane-maximum")));
        const Section& section = *study->section;
        VERIFY_NEAR(section.frame().fromPlane({0.3, -2}).sum(), 3.0, 1e-14);
        VERIFY_NEAR(section.function()({0.3, -2}), 3 - (0.09 + 4) / 2, 1e-13);
        QCOMPARE(section.problem().structure(0).degree, Degree::Constant);
    }

    void slicesPassThroughTheIterate() {
        for (const char* show : {"show slice: across = x4, up = x2", "show principal"}) {
            const auto study = makeStudy(
                StudyInput("variables x(5)\nmin sum(cosh(x.*[1; 2; 3; 1; 2])) st sum(x) = 4\nmethod "
                           "newton-infeasible\n" +
                           std::string(show)));
            const State& state = study->run.iterates.at(1).state;
            const Section section(study->run.problem,
                                  study->section->frame().through(study->run.problem, state.x));
            VERIFY_NEAR(section.function()(section.place(state.x)), state.objective, 1e-10);
            VERIFY_CONTAINS(section.frame().caveat, "slice");
        }
    }

    void marginalCostsDrawLevel() {
        const auto study = makeStudy(StudyInput(exampleText("resource-allocation")));
        const Chart chart = diagramOf(*study, study->run.iterates.back().state, {});
        QCOMPARE(chart.figure.markers.size(), 3U);
        for (const Marker& marker : chart.figure.markers) VERIFY_NEAR(marker.at.y, 2.6660694554, 1e-5);
    }

    void sweepsShowTheTwoLessons() {
        const Sweep growth = runSweep(exampleText("barrier-lens"), {}, readSweepRange("mu=1.1:200:12"));
        const auto steps = [&](std::size_t i) { return growth.runs.at(i)[SweepMeasure::InnerSteps]; };
        QVERIFY(steps(0) > 6 * steps(6) && steps(6) < 2.5 * steps(11));
        for (const SweepRun& run : growth.runs)
            VERIFY_NEAR(run[SweepMeasure::OuterSteps],
                        1 + std::ceil(std::log(2 / (0.2 * 1e-8)) / std::log(run.value)), 0);
        const Sweep weight = runSweep(exampleText("slow-valley"), {}, readSweepRange("rho0=1:100:3"));
        QVERIFY(weight.runs[2][SweepMeasure::FirstSubproblem] >
                10 * weight.runs[0][SweepMeasure::FirstSubproblem]);
        for (const SweepRun& run : runSweep(exampleText("box-volume"), {}, readSweepRange("c=1:3:3")).runs)
            VERIFY_NEAR(run.outcome.x[0], std::sqrt(run.value / 6), 1e-4);
    }

    void basinsPartWhereTheyShould() {
        const ProblemFile file = readProblem("min (x^2 - 1)^2 + y^2\nmethod projected-gradient: step = 0.05");
        BasinMap map(file.problem, readSettings(file), Frame::ofVariables(file.problem),
                     {{-1.5, 1.5}, {-1, 1}, 76, 40}, 4);
        while (map.refine({})) {
        }
        QCOMPARE(map.ends().size(), 2U);
        for (int i = 0; i < map.columns() * map.rows(); ++i) {
            const int end = map.at(i % map.columns(), i / map.columns()).end;
            QVERIFY(end >= 0 && map.ends()[end][0] * map.centreOf(i % map.columns(), 0).x > 0);
        }
    }

    void exportsKeepNumbersExactAndTextAsText() {
        const std::string text =
            "title: $x$ & \\input{a} \f import os\nvariables X(2, 2) symmetric, max_load\nmin sum(X.^2) + "
            "(max_load - 1/3)^2\nmethod newton";
        const Recording run = runOf(text);
        const QStringList lines = QString::fromStdString(tableAsCsv(run)).split('\n');
        QVERIFY(lines[0].startsWith("k,\"X(1,1)\",\"X(1,2)\",\"X(2,2)\",max_load,f,"));
        VERIFY_NEAR(lines[2].section(',', 4, 4).toDouble(), run.iterates[1].state.x[3], 0);
        VERIFY_CONTAINS(tableAsLatex(run), "max\\_load");
        VERIFY_CONTAINS(problemAsScipy(readProblem(text)), "# $x$ & \\input{a}   import os\n");
    }
};

const Suite<PicturesTest> kPicturesTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "pictures_test.moc"
