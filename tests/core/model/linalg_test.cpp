#include "core/model/base/numbers.h"
#include "core/model/linalg/cone_fit.h"
#include "core/model/linalg/convex_qp.h"
#include "core/model/linalg/dense.h"
#include "core/model/linalg/kkt.h"
#include "core/model/linalg/pattern.h"
#include "core/model/linalg/sparse_factor.h"
#include "tests/support/random_matrix.h"
#include "tests/support/suite.h"

namespace kktlab::test {
namespace {

Matrix identityOf(Index order) {
    return Matrix::Identity(order, order);
}

Matrix randomDefinite(Random& random, Index order) {
    return gram(randomMatrix(random, order, order)) + identityOf(order);
}

/// Row i is xᵢ − xᵢ₊₁, so AAᵀ is tridiagonal with 2 on its diagonal.
ConstraintMatrix differences(Index rows) {
    std::vector<MatrixEntry> entries;
    for (Index i = 0; i < rows; ++i) entries.insert(entries.end(), {{i, i, 1}, {i, i + 1, -1}});
    return {rows, rows + 1, entries, ConstraintMatrix::Storage::Sparse};
}

class LinalgTest : public QObject {
    Q_OBJECT

private slots:
    void eigenpairsMatchTheClosedForm() {
        const Matrix matrix = fromUpperTriangle(vec({2, 1, 2}));
        VERIFY_NEAR(symmetricEigen(matrix).values, vec({1, 3}), 1e-14);
        VERIFY_NEAR(conditionNumber(-matrix), 3.0, 1e-14);
        QCOMPARE(conditionNumber(fromUpperTriangle(vec({1, 0, 0}))), kInfinity);
        QVERIFY(std::isnan(conditionNumber(fromUpperTriangle(vec({1, kNaN, 1})))));
    }

    void generalizedEigenvectorsDiagonalizeBothMatrices() {
        Random random(1);
        const Matrix q = fromUpperTriangle(randomMatrix(random, 15, 1));
        const Matrix p = randomDefinite(random, 5);
        const EigenPairs pairs = generalizedEigen(q, p);
        VERIFY_NEAR(restrictTo(p, pairs.vectors), identityOf(5), 1e-12);
        VERIFY_NEAR(restrictTo(q, pairs.vectors), Matrix(pairs.values.asDiagonal()), 1e-12);
        QVERIFY(std::ranges::is_sorted(pairs.values));
    }

    void choleskyTakesOnlyWhatIsClearlyDefinite() {
        const Matrix matrix = fromUpperTriangle(vec({4, 2, 10}));
        VERIFY_NEAR(choleskyFactor(matrix).value(), (Matrix{{2, 0}, {1, 3}}), 1e-15);
        VERIFY_NEAR(definiteInverse(matrix), Matrix(fromUpperTriangle(vec({10, -2, 4})) / 36), 1e-15);
        for (const double corner : {0.5, 1.0, 1 + 4 * kEpsilon, kNaN})
            QVERIFY(!choleskyFactor(fromUpperTriangle(vec({1, 1, corner}))));
        QVERIFY(choleskyFactor(fromUpperTriangle(vec({1e-100, 0, 1e100}))));
        QVERIFY(definiteInverse(-matrix).array().isNaN().all());
    }

    void leastSquaresGivesTheShortestBestFit() {
        VERIFY_NEAR(leastSquares(Matrix::Ones(2, 2), vec({1, 3})), vec({1, 1}), 1e-14);
        VERIFY_NEAR(leastSquares(Matrix::Constant(2, 2, kNaN), vec({1, 3})), vec({0, 0}), 0);
        Random random(2);
        const Matrix a = randomMatrix(random, 6, 2) * randomMatrix(random, 2, 4);
        const Matrix inverse = pseudoInverse(a);
        VERIFY_NEAR(Matrix(a * inverse * a), a, 1e-12);
        VERIFY_NEAR(Matrix(inverse * a * inverse), inverse, 1e-11);
        const Vector b = randomMatrix(random, 6, 1);
        VERIFY_NEAR(leastSquares(a, b), Vector(inverse * b), 1e-11);
    }

    void rankDependsOnAnglesAndNotOnLengths() {
        const Matrix a{{1, 1, 0}, {1e9, 1e9, 0}, {0, 0, 0}, {0, 1e-20, 1e-20}};
        QCOMPARE(independentRows(a), (std::vector<Index>{0, 3}));
        const Matrix basis = nullSpace(a);
        VERIFY_NEAR(Matrix(basis / basis(0, 0)), vec({1, -1, 1}), 1e-14);
        VERIFY_NEAR(gram(basis), identityOf(1), 1e-14);
        VERIFY_NEAR(nullSpace(Matrix(0, 3)), identityOf(3), 0);
    }

    void sparseAndDenseStorageAgree() {
        const std::vector<MatrixEntry> entries{{0, 0, 1}, {0, 0, 2}, {0, 2, -4}, {1, 1, 5}};
        for (const auto storage : {ConstraintMatrix::Storage::Cheapest, ConstraintMatrix::Storage::Sparse}) {
            const ConstraintMatrix a(2, 3, entries, storage);
            QCOMPARE(a.sparse() != nullptr, storage == ConstraintMatrix::Storage::Sparse);
            VERIFY_NEAR(a.toMatrix(), (Matrix{{3, 0, -4}, {0, 5, 0}}), 0);
            VERIFY_NEAR(a * vec({1, -2, 3}), vec({-9, -10}), 0);
            VERIFY_NEAR(a.magnitudeTimes(vec({1, -2, 3})), vec({15, 10}), 0);
            VERIFY_NEAR(a.transposeTimes(vec({1, 2})), vec({3, 10, -4}), 0);
            VERIFY_NEAR(a.rowLengths(), vec({5, 5}), 1e-15);
            VERIFY_NEAR(a.select({1}, 1).toMatrix(), (Matrix{{0, 5, 0, 0}}), 0);
        }
    }

    /// −u″ = 2 with zero ends has the solution i(n + 1 − i), and a chain factors without fill.
    void theSparseFactorSolvesAChain() {
        constexpr Index kOrder = 50;
        const ConstraintMatrix chain = sparseGram(*differences(kOrder).sparse(), Vector::Ones(kOrder + 1));
        const SparseFactor factor(*chain.sparse());
        const Vector exact =
            Vector::NullaryExpr(kOrder, [](Index i) { return static_cast<double>((i + 1) * (kOrder - i)); });
        VERIFY_NEAR(factor.solve(Vector::Constant(kOrder, 2)), exact, 1e-9);
        QCOMPARE(factor.operations(), 4.0 * (kOrder - 1) + 1);
    }

    void everyFormOfCurvatureActsAsItsMatrix() {
        Random random(4);
        const ConstraintMatrix a(randomMatrix(random, 2, 6));
        const Vector v = randomMatrix(random, 6, 1);
        for (const Curvature& h :
             {Curvature::dense(randomDefinite(random, 6)), Curvature::diagonal(vec({1, 2, 3, 4, 5, 6})),
              Curvature::sparse(sparseGram(*differences(6).sparse(), Vector::Ones(7))),
              Curvature::logDet(randomDefinite(random, 3), 2, {5, 0, 3, 1, 4, 2})}) {
            const Matrix matrix = h.toMatrix();
            VERIFY_NEAR(h.times(v), Vector(matrix * v), 1e-12);
            VERIFY_NEAR(h.shifted(3).toMatrix(), Matrix(matrix + 3 * identityOf(6)), 1e-14);
            const Curvature::Inverse inverse = h.inverse().value();
            VERIFY_NEAR(inverse.times(h.times(v)), v, 1e-12);
            VERIFY_NEAR(inverse.between(a).toMatrix(),
                        restrictTo(definiteInverse(matrix), a.toMatrix().transpose()), 1e-11);
            QVERIFY(!h.shifted(-100).inverse());
        }
    }

    void aStepInThePlaneAgreesWithTheGeneralFactorization() {
        Random random(11);
        int definite = 0;
        for (int round = 0; round < 600; ++round) {
            const Vector scales = (60 * randomMatrix(random, 2, 1)).array().exp();
            const Matrix plain = round % 3 == 0   ? gram(randomMatrix(random, 1, 2))
                                 : round % 3 == 1 ? randomDefinite(random, 2)
                                                  : fromUpperTriangle(randomMatrix(random, 3, 1));
            const Matrix h = scales.asDiagonal() * plain * scales.asDiagonal();
            const Vector step = randomMatrix(random, 2, 1);
            const KktSolution found =
                solveKkt(Curvature::dense(h), Matrix(0, 2), -h * step.cwiseQuotient(scales), {});
            QVERIFY(found.inertia == SymmetricFactor(h).inertia());
            if (round % 3 != 1) continue;
            definite += found.minimizes() ? 1 : 0;
            VERIFY_NEAR(Vector(found.step.cwiseProduct(scales)), step, 1e-12);
        }
        QCOMPARE(definite, 200);
    }

    void bothRoutesSolveTheKktSystem() {
        Random random(5);
        for (Index n = 2; n < 9; ++n) {
            const Matrix h = randomDefinite(random, n);
            const Matrix a = randomMatrix(random, n / 2, n);
            const Vector step = randomMatrix(random, n, 1);
            const Vector w = randomMatrix(random, n / 2, 1);
            for (const KktRoute route : {KktRoute::Ldl, KktRoute::Block}) {
                const KktSolution found =
                    solveKkt(Curvature::dense(h), a, -(h * step + a.transpose() * w), -a * step, route);
                QVERIFY(found.route == route && found.minimizes());
                VERIFY_NEAR(found.step, step, 1e-10);
                VERIFY_NEAR(found.multipliers, w, 1e-10);
            }
        }
    }

    void theInertiaTellsTheCurvatureAlongTheConstraints() {
        const auto solved = [](double along) {
            return solveKkt(Curvature::diagonal(vec({-1, along})), Matrix{{1, 0}}, vec({1, 1}), vec({0}),
                            KktRoute::Block);
        };
        QVERIFY(solved(1).minimizes() && solved(1).route == KktRoute::Ldl);
        QVERIFY(!solved(-1).minimizes() && !solved(-1).singular());
        QVERIFY(solved(0).singular() && solved(0).step.size() == 0);
        QVERIFY(solved(kNaN).singular());
    }

    /// For a convex problem the KKT conditions are a certificate.
    void aQpSolutionMeetsItsKktConditions() {
        Random random(6);
        for (Index round = 0; round < 60; ++round) {
            const Index n = 2 + round % 5;
            const Index equalities = round % 2;
            const Matrix h = randomDefinite(random, n);
            const Vector gradient = 10 * randomMatrix(random, n, 1);
            Matrix jacobian = randomMatrix(random, 8, n);
            jacobian.row(7) = 2 * jacobian.row(6);
            Vector slack = randomMatrix(random, 8, 1).cwiseAbs();
            slack.head(equalities).setZero();
            const Vector values = -jacobian * randomMatrix(random, n, 1) - slack;
            const QpSolution qp =
                solveConvexQp(choleskyFactor(h).value(), gradient, {jacobian, values, equalities});
            QVERIFY(qp.feasible);
            const Vector rows = jacobian * qp.step + values;
            VERIFY_NEAR(Vector(h * qp.step + jacobian.transpose() * qp.multipliers), Vector(-gradient), 1e-9);
            QVERIFY((rows.array() <= 1e-10).all() &&
                    (qp.multipliers.tail(8 - equalities).array() >= 0).all());
            VERIFY_NEAR(maxAbs(rows.head(equalities)) + maxAbs(rows.cwiseProduct(qp.multipliers)), 0.0, 1e-9);
        }
        QVERIFY(!solveConvexQp(identityOf(1), vec({0}), {vec({1, -1}), vec({1, 1}), 0}).feasible);
    }

    /// Moreau: what is left of the force is orthogonal to the fit, and no normal can shorten it.
    void aForceIsBalancedAsFarAsTheConeAllows() {
        VERIFY_NEAR(balanceForce(vec({-2, 3}), identityOf(2), 0), vec({2, 0}), 1e-14);
        VERIFY_NEAR(balanceForce(vec({2, 3}), identityOf(2), 1), vec({-2, 0}), 1e-14);
        Random random(7);
        for (Index round = 0; round < 60; ++round) {
            const Matrix normals = randomMatrix(random, 1 + round % 7, 4);
            const Vector force = randomMatrix(random, 4, 1);
            const Vector weights = balanceForce(force, normals, 0);
            const Vector slopes = normals * (force + normals.transpose() * weights);
            QVERIFY((weights.array() >= 0).all() && (slopes.array() >= -1e-10).all());
            VERIFY_NEAR(slopes.dot(weights), 0.0, 1e-9);
        }
    }

    void aPatternMarksTheEntriesOfTheKktMatrix() {
        const ConstraintMatrix a = differences(3);
        const Matrix whole = kktMatrix(identityOf(4), a.toMatrix());
        const Pattern pattern(Curvature::diagonal(Vector::Ones(4)), a);
        QCOMPARE(pattern.side(), 7);
        for (Index i = 0; i < whole.size(); ++i) QCOMPARE(pattern.at(i % 7, i / 7), whole(i) != 0);
        const Pattern coarse(Curvature::diagonal(Vector::Ones(5001)), differences(5000));
        const Index last = coarse.side() - 1;
        QVERIFY(coarse.side() < 200 && coarse.at(0, 0) && !coarse.at(0, last) && !coarse.at(last, last));
    }
};

const Suite<LinalgTest> kLinalgTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "linalg_test.moc"
