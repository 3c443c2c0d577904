find_package(GIF 5.1 REQUIRED)
find_package(QCustomPlotQt6 REQUIRED)

# The headers are listed for moc.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(kktlab_ui STATIC ${sources})
compile_by_folder(kktlab_ui)
set_target_properties(kktlab_ui PROPERTIES AUTOMOC ON)
target_link_libraries(kktlab_ui PUBLIC kktlab::core Qt6::Widgets Qt6::PrintSupport Qt6::Svg
                      QCustomPlotQt6::QCustomPlotQt6 GIF::GIF)
target_precompile_headers(kktlab_ui PRIVATE <Eigen/Core> <QApplication> <QBoxLayout> <QLabel> <QPainter> <QWidget>
                          <QMouseEvent> <random> <span> <thread> <variant>)

set(resources "${PROJECT_SOURCE_DIR}/resources")
file(GLOB_RECURSE bundled CONFIGURE_DEPENDS "${resources}/examples/*" "${resources}/icons/*" "${resources}/*.qss")
qt_add_resources(kktlab_ui bundled PREFIX / BASE "${resources}" FILES ${bundled})
