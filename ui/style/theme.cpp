#include "ui/style/theme.h"

#include <QApplication>
#include <QDir>
#include <QFile>
#include <QFontDatabase>
#include <QProxyStyle>
#include <array>
#include <atomic>
#include <cmath>
#include <map>
#include <span>

namespace kktlab {
namespace {

std::atomic<Theme> activeTheme = Theme::Light;

QRgb themed(QRgb light, QRgb dark) {
    return activeTheme == Theme::Light ? light : dark;
}

QRgb blend(std::span<const QRgb> stops, std::ptrdiff_t index) {
    const double place = static_cast<double>(index) / 255.001 * static_cast<double>(stops.size() - 1);
    const auto stop = static_cast<std::size_t>(place);
    const auto channel = [&](int (*of)(QRgb)) {
        return static_cast<int>(std::lerp(of(stops[stop]), of(stops[stop + 1]), place - std::floor(place)));
    };
    return qRgb(channel(qRed), channel(qGreen), channel(qBlue));
}

QRgb rgbOf(Ink ink) {
    // Okabe and Ito's colour-blind-safe palette, darkened where it has to be read as text on white.
    static constexpr std::array<QRgb, 7> kConstraints{0x0072B2, 0x00916A, 0xC0579A, 0x9A7B00,
                                                      0x2E9BD6, 0x7A4A21, 0x3F3F9E};
    static constexpr std::array<QRgb, 7> kConstraintsInDark{0x56B4E9, 0x3FD2A0, 0xF08FC8, 0xE6D24A,
                                                            0xA5DAF8, 0xD2A070, 0x9C9CFF};
    static constexpr std::array<QRgb, 6> kRivals{0x332288, 0xB8246B, 0x1F8F80, 0x8A7A00, 0x3C8DD0, 0x555555};
    static constexpr std::array<QRgb, 6> kRivalsInDark{0x9A8CFF, 0xFF7FB5, 0x5FE0CF,
                                                       0xE0D060, 0x7CC4FF, 0xBBBBBB};
    const auto place = static_cast<std::size_t>(ink.index);
    switch (ink.hue) {
    case Hue::Text: return themed(0x1C2330, 0xE9EDF3);
    case Hue::Muted: return themed(0x66707F, 0xA7B0BE);
    case Hue::Level: return themed(0x8A94A3, 0x707B8C);
    case Hue::Run: return themed(0xD55E00, 0xFF9340);
    case Hue::Path: return themed(0x7B3FA0, 0xC99BF0);
    case Hue::Model: return themed(0x0B8793, 0x4FD0DC);
    case Hue::Good: return themed(0x0B7F55, 0x55D6A0);
    case Hue::Bad: return themed(0xB3261E, 0xFF7B72);
    case Hue::Star: return 0xF5B400;
    case Hue::Ramp:
        return blend(std::to_array<QRgb>({0x3D56A8, 0x3A93C4, 0x5CC1AE, 0xB4DC84, 0xFAEE8C}), ink.index);
    case Hue::Signed:
        return blend(std::to_array<QRgb>({0x1D5FA8, themed(0x8EBBDD, 0x244468), themed(0xF4F4F4, 0x232830),
                                          themed(0xF0A878, 0x70391B), 0xB8430B}),
                     ink.index);
    case Hue::Constraint: return themed(kConstraints[place % 7], kConstraintsInDark[place % 7]);
    case Hue::Rival: return themed(kRivals[place % 6], kRivalsInDark[place % 6]);
    }
    return 0;
}

enum class Typeface : std::uint8_t { Words, BoldWords, Math, ItalicMath, Code };

QFont makeFont(Typeface face, int pixels) {
    // Shaping, with Inter's many substitution rules above all, would take a fifth of each frame.
    constexpr auto kUnshaped =
        static_cast<QFont::StyleStrategy>(QFont::NoSubpixelAntialias | QFont::PreferNoShaping);
    QFont font;
    font.setPixelSize(pixels);
    font.setBold(face == Typeface::BoldWords);
    font.setItalic(face == Typeface::ItalicMath);
    if (face <= Typeface::BoldWords) {
        font.setFamilies({"Inter", "Segoe UI", "Helvetica Neue", "DejaVu Sans"});
        font.setStyleHint(QFont::SansSerif, kUnshaped);
    } else if (face == Typeface::Code) {
        font.setFamilies({"DejaVu Sans Mono", "Menlo", "Consolas"});
        font.setStyleHint(QFont::Monospace, kUnshaped);
    } else {
        font.setFamilies({"STIX", "STIX Two Text", "STIXGeneral", "Cambria", "Times New Roman"});
        font.setStyleHint(QFont::Serif, QFont::NoSubpixelAntialias);
        font.setHintingPreference(QFont::PreferNoHinting);
    }
    return font;
}

/// Copies of one font share its lookup in the font database.
QFont fontOf(Typeface face, double pixels) {
    thread_local std::map<std::pair<Typeface, int>, QFont> fonts;
    const std::pair key{face, static_cast<int>(std::lround(pixels))};
    if (!fonts.contains(key)) fonts[key] = makeFont(face, key.second);
    return fonts[key];
}

/// A click anywhere on a slider takes its handle there.
class Style : public QProxyStyle {
public:
    Style() : QProxyStyle("Fusion") {}

    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* returned) const override {
        if (hint == SH_Slider_AbsoluteSetButtons) return Qt::LeftButton;
        if (hint == SH_ComboBox_Popup) return 0;
        return QProxyStyle::styleHint(hint, option, widget, returned);
    }
};

QPalette makePalette() {
    QPalette palette(colorOf(Surface::Panel));
    palette.setColor(QPalette::Base, colorOf(Surface::Paper));
    for (const auto role :
         {QPalette::Text, QPalette::WindowText, QPalette::ButtonText, QPalette::HighlightedText}) {
        palette.setColor(role, colorOf(Hue::Text));
        palette.setColor(QPalette::Disabled, role, colorOf(Hue::Level));
    }
    palette.setColor(QPalette::Highlight, colorOf(Surface::Highlight));
    palette.setColor(QPalette::PlaceholderText, colorOf(Hue::Level));
    palette.setColor(QPalette::Link, colorOf(Hue::Run));
    return palette;
}

QString styleSheet() {
    QFile file(":/style.qss");
    QString sheet = file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
    for (const auto& [name, color] : {std::pair{"@paper", colorOf(Surface::Paper)},
                                      {"@panel", colorOf(Surface::Panel)},
                                      {"@border", colorOf(Surface::Border)},
                                      {"@highlight", colorOf(Surface::Highlight)},
                                      {"@text", colorOf(Hue::Text)},
                                      {"@muted", colorOf(Hue::Muted)},
                                      {"@faint", colorOf(Hue::Level)},
                                      {"@accent", colorOf(Hue::Run)}}) {
        sheet.replace(name, color.name());
    }
    return sheet;
}

}  // namespace

QColor colorOf(Ink ink, double opacity) {
    QColor color(rgbOf(ink));
    color.setAlphaF(static_cast<float>(opacity));
    return color;
}

QColor colorOf(Surface surface) {
    switch (surface) {
    case Surface::Paper: return themed(0xFFFFFF, 0x14181F);
    case Surface::Panel: return themed(0xF5F6F8, 0x1D222B);
    case Surface::Border: return themed(0xD9DDE4, 0x39414F);
    case Surface::Highlight: return themed(0xFCE6D4, 0x4A3322);
    case Surface::Halo: return themed(0xF7F8F8, 0x1A2029);
    case Surface::Feasible: return themed(0xCDEBD0, 0x1D4433);
    }
    return {};
}

QColor shadeColor(double rank) {
    const auto mix = [rank](int low, int high) {
        return static_cast<int>(std::lround(low + rank * (high - low)));
    };
    if (activeTheme == Theme::Dark) return {mix(0x12, 0x25), mix(0x16, 0x30), mix(0x1C, 0x45)};
    return {mix(0xFC, 0xD8), mix(0xFA, 0xE2), mix(0xF0, 0xF0)};
}

QFont wordsFont(double pixels, bool bold) {
    return fontOf(bold ? Typeface::BoldWords : Typeface::Words, pixels);
}

QFont mathFont(double pixels, bool italic) {
    return fontOf(italic ? Typeface::ItalicMath : Typeface::Math, pixels);
}

QFont codeFont(double pixels) {
    return fontOf(Typeface::Code, pixels);
}

Theme currentTheme() {
    return activeTheme;
}

void applyTheme(Theme theme) {
    const bool first = qApp->styleSheet().isEmpty();
    if (activeTheme.exchange(theme) == theme && !first) return;
    if (first) {
        QApplication::setStyle(new Style);
        // A package for a system that lacks our fonts brings them along.
        for (const QFileInfo& font : QDir(":/packaged/fonts").entryInfoList())
            QFontDatabase::addApplicationFont(font.filePath());
    }
    QApplication::setFont(wordsFont(13));
    QApplication::setPalette(makePalette());
    qApp->setStyleSheet(styleSheet());
}

}  // namespace kktlab
