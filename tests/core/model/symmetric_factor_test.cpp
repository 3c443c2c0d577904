#include "core/model/linalg/symmetric_factor.h"

#include "core/model/base/numbers.h"
#include "core/model/linalg/dense.h"
#include "tests/support/random_matrix.h"
#include "tests/support/suite.h"

namespace kktlab::test {
namespace {

class SymmetricFactorTest : public QObject {
    Q_OBJECT

private slots:
    void aMatrixThatIsNotFiniteGivesNaN() {
        for (const double entry : {kNaN, kInfinity}) {
            const SymmetricFactor factor(fromUpperTriangle(vec({1, entry, 1})));
            QVERIFY(factor.singular());
            const Vector solution = factor.solve(vec({1, 2}));
            QVERIFY(solution.size() == 2 && solution.array().isNaN().all());
        }
    }

    void aZeroDiagonalTakesABlockPivot() {
        const SymmetricFactor factor(fromUpperTriangle(vec({0, 2, 0})));
        QCOMPARE(factor.inertia(), (Inertia{1, 1, 0}));
        VERIFY_NEAR(factor.solve(vec({2, 6})), vec({3, 1}), 1e-15);
    }

    void cancellationIsSingularAndSmallnessIsNot() {
        QCOMPARE(SymmetricFactor(fromUpperTriangle(vec({0.1, 0.3, 0.9}))).inertia(), (Inertia{1, 0, 1}));
        QCOMPARE(SymmetricFactor(fromUpperTriangle(vec({1e30, 1, 0}))).inertia(), (Inertia{1, 1, 0}));
        QCOMPARE(SymmetricFactor(Matrix(0, 0)).solve({}).size(), 0);
    }

    /// Sylvester's law: BᵀDB has the signs of D, however the rows are scaled.
    void aCongruenceKeepsTheInertia() {
        Random random(3);
        for (const Index order : {1, 2, 5, 12, 70}) {
            const Vector signs =
                Vector::NullaryExpr(order, [&] { return random.below(2) == 0 ? 1.0 : -1.0; });
            const Matrix basis = randomMatrix(random, order, order) +
                                 2 * std::sqrt(static_cast<double>(order)) * Matrix::Identity(order, order);
            const Vector units =
                Vector::NullaryExpr(order, [&] { return std::pow(10, random.uniform(-3, 3)); });
            const Matrix matrix = weightedGram(basis * units.asDiagonal(), signs);
            const SymmetricFactor factor(matrix);
            const Index positive = (signs.array() > 0).count();
            QCOMPARE(factor.inertia(), (Inertia{positive, order - positive, 0}));
            const Vector x = randomMatrix(random, order, 1);
            VERIFY_NEAR(Vector(factor.solve(matrix * x.cwiseQuotient(units)).cwiseProduct(units)), x, 1e-10);
        }
    }

    void ourOwnPivotingAgreesWithLapack() {
        std::mt19937 random(7);
        std::uniform_real_distribution<double> entry(-1, 1);
        for (int trial = 0; trial < 12; ++trial) {
            // Above the order at which LAPACK takes over, and with the zero block that needs 2 × 2 pivots.
            const Index order = 70 + 9 * trial;
            Matrix matrix = Matrix::NullaryExpr(order, order, [&] { return entry(random); });
            matrix.topLeftCorner(3 * trial, 3 * trial).setZero();
            matrix = (matrix + matrix.transpose()).eval();
            const PivotedLdl ours = PivotedLdl::unblocked(matrix);
            const PivotedLdl theirs = PivotedLdl::of(matrix);
            QCOMPARE(ours.pivots, theirs.pivots);
            QVERIFY(std::ranges::min(ours.pivots) < 0);
            QVERIFY(Matrix((ours.factor - theirs.factor).triangularView<Eigen::Lower>()).norm() < 1e-8);
            const Vector side = Vector::LinSpaced(order, -1, 2);
            QVERIFY((matrix * ours.solve(side) - side).norm() < 1e-9);
        }
    }
};

const Suite<SymmetricFactorTest> kSymmetricFactorTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "symmetric_factor_test.moc"
