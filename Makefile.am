ACLOCAL_AMFLAGS = -I m4

# This shows POSIX and its common extensions on Linux. macOS and the BSDs show them by default, and
# hide some if a standard is asked for.
AM_CPPFLAGS = -D_DEFAULT_SOURCE -I$(srcdir)/src -I$(builddir)/src $(DEPS_CFLAGS)
# Without fused multiply-adds every processor rounds alike, and the output is the same bytes.
# `make WERROR=-Werror` makes the warnings errors.
AM_CFLAGS = -std=c11 -pthread -ffp-contract=off -fno-math-errno -fno-trapping-math \
	-fvisibility=hidden -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	$(WERROR)

# ---- The library ----

include_HEADERS = src/batten.h src/batten-cairo.h
pkgconfig_DATA = batten.pc
lib_LTLIBRARIES = libbatten.la
libbatten_la_SOURCES =
libbatten_la_LIBADD = libcore.la
libbatten_la_LDFLAGS = -version-info 2:0:1 -no-undefined

# The program and the unit tests link the objects themselves, so they run from the build folder.
noinst_LTLIBRARIES = libcore.la
libcore_la_LIBADD = $(DEPS_LIBS) -lm
libcore_la_SOURCES = \
	src/base/ascii.h \
	src/base/buffer.c src/base/buffer.h \
	src/base/child_process.c src/base/child_process.h \
	src/base/context.c src/base/context.h \
	src/base/file.c src/base/file.h \
	src/base/hash_map.c src/base/hash_map.h \
	src/base/interrupt.c src/base/interrupt.h \
	src/base/limit.c src/base/limit.h \
	src/base/memory.c src/base/memory.h \
	src/base/number.c src/base/number.h \
	src/base/parallel.c src/base/parallel.h \
	src/base/string_pool.c src/base/string_pool.h \
	src/base/text_encoding.c src/base/text_encoding.h \
	src/base/text_equivalence.c src/base/text_equivalence.h \
	src/base/wide_vectors.h \
	src/geom/arc.c src/geom/arc.h \
	src/geom/arc_length.c src/geom/arc_length.h \
	src/geom/chain.h \
	src/geom/chord.c src/geom/chord.h \
	src/geom/corner.h \
	src/geom/cubic.c src/geom/cubic.h \
	src/geom/cubic_nearest.c src/geom/cubic_nearest.h \
	src/geom/lanes.h \
	src/geom/matrix.c src/geom/matrix.h \
	src/geom/ordinates.c src/geom/ordinates.h \
	src/geom/path.c src/geom/path.h \
	src/geom/path_public.c \
	src/geom/point.h \
	src/geom/search/box_tree.c src/geom/search/box_tree.h \
	src/geom/search/end_match.c src/geom/search/end_match.h \
	src/geom/search/path_distance.c src/geom/search/path_distance.h \
	src/geom/search/path_index.c src/geom/search/path_index.h \
	src/geom/search/path_ruler.c src/geom/search/path_ruler.h \
	src/geom/search/point_tree.c src/geom/search/point_tree.h \
	src/geom/spans.c src/geom/spans.h \
	src/curve/arcs/arc_check.c src/curve/arcs/arc_check.h \
	src/curve/arcs/arc_fit.c src/curve/arcs/arc_fit.h \
	src/curve/arcs/arc_plan.c \
	src/curve/arcs/arc_run.c src/curve/arcs/arc_run.h \
	src/curve/fit/banded.c src/curve/fit/banded.h \
	src/curve/fit/certify.c src/curve/fit/certify.h \
	src/curve/fit/circle.c src/curve/fit/circle.h \
	src/curve/fit/corner_rule.c src/curve/fit/corner_rule.h \
	src/curve/fit/fit_window.c src/curve/fit/fit_window.h \
	src/curve/fit/knots.h \
	src/curve/fit/knots_grow.c \
	src/curve/fit/knots_polish.c \
	src/curve/fit/knots_trim.c \
	src/curve/fit/segment_list.c src/curve/fit/segment_list.h \
	src/curve/fit/target_polyline.c src/curve/fit/target_polyline.h \
	src/curve/fit/trial.c src/curve/fit/trial.h \
	src/curve/fit/window_samples.c src/curve/fit/window_samples.h \
	src/curve/fit/window_solver.c src/curve/fit/window_solver.h \
	src/curve/flatten/flatten.c src/curve/flatten/flatten.h \
	src/curve/flatten/flatten_adaptive.c \
	src/curve/flatten/flatten_halving.c \
	src/curve/flatten/flatten_methods.h \
	src/curve/flatten/flatten_straddling.c \
	src/curve/forms/basis.c src/curve/forms/basis.h \
	src/curve/forms/bezier.c src/curve/forms/bezier.h \
	src/curve/forms/continuity.c src/curve/forms/continuity.h \
	src/curve/forms/segment_gauge.c src/curve/forms/segment_gauge.h \
	src/curve/forms/segment_measures.c \
	src/curve/forms/tridiagonal.c src/curve/forms/tridiagonal.h \
	src/curve/smooth/corner_contest.c src/curve/smooth/corner_contest.h \
	src/curve/smooth/corners.c src/curve/smooth/corners.h \
	src/curve/smooth/exact_runs.c src/curve/smooth/exact_runs.h \
	src/curve/smooth/fillet.c src/curve/smooth/fillet.h \
	src/curve/smooth/growing_spline.c src/curve/smooth/growing_spline.h \
	src/curve/smooth/jitter.c src/curve/smooth/jitter.h \
	src/curve/smooth/long_stroke.c src/curve/smooth/long_stroke.h \
	src/curve/smooth/median.c src/curve/smooth/median.h \
	src/curve/smooth/refit.c src/curve/smooth/refit.h \
	src/curve/smooth/shake.c src/curve/smooth/shake.h \
	src/curve/smooth/shake_survey.c src/curve/smooth/shake_survey.h \
	src/curve/smooth/smoother.c src/curve/smooth/smoother.h \
	src/curve/smooth/wobble.c src/curve/smooth/wobble.h \
	src/area/edge_fit.c src/area/edge_fit.h \
	src/area/fill_edge.c src/area/fill_edge.h \
	src/area/fill_rule.h \
	src/area/hatch.c src/area/hatch.h \
	src/area/hatch_contour.c src/area/hatch_contour.h \
	src/area/medial_axis.c src/area/medial_axis.h \
	src/area/offset.c src/area/offset.h \
	src/area/pen_shape.h \
	src/area/polygon_contact.c src/area/polygon_contact.h \
	src/area/polygon_union.c src/area/polygon_union.h \
	src/area/region.c src/area/region.h \
	src/area/region_search.c \
	src/area/path_cutter.c src/area/path_cutter.h \
	src/area/snap_rounding.c src/area/snap_rounding.h \
	src/area/triangulation.c src/area/triangulation.h \
	src/text/bidi.c src/text/bidi.h \
	src/text/characters.c src/text/characters.h \
	src/text/embedded_font.c src/text/embedded_font.h \
	src/text/font_face.c src/text/font_face.h \
	src/text/font_library.c src/text/font_library.h \
	src/text/hershey.c src/text/hershey.h \
	src/text/shaper.c src/text/shaper.h \
	src/text/stroke_font.c src/text/stroke_font.h \
	src/drawing/bare_paths.c \
	src/drawing/clip_set.c src/drawing/clip_set.h \
	src/drawing/dash.c src/drawing/dash.h \
	src/drawing/drawing.c src/drawing/drawing.h \
	src/drawing/idle_clips.c src/drawing/idle_clips.h \
	src/drawing/omissions.c \
	src/drawing/outline_use.c src/drawing/outline_use.h \
	src/drawing/paint.c src/drawing/paint.h \
	src/drawing/paint_usage.c src/drawing/paint_usage.h \
	src/drawing/selection.c \
	src/drawing/shape_access.c \
	src/drawing/shape_add.c \
	src/drawing/steps.c src/drawing/steps.h \
	src/drawing/stroke_area.c src/drawing/stroke_area.h \
	src/drawing/table.c src/drawing/table.h \
	src/drawing/table_drawing.c src/drawing/table_drawing.h \
	src/drawing/text_faults.c \
	src/ops/box_guard.c src/ops/box_guard.h \
	src/ops/chord_joins.c src/ops/chord_joins.h \
	src/ops/edit.c src/ops/edit.h \
	src/ops/flatten_op.c \
	src/ops/forms/fit_op.c \
	src/ops/forms/join_handles.c src/ops/forms/join_handles.h \
	src/ops/forms/join_op.c \
	src/ops/forms/join_tangents.c \
	src/ops/forms/spline.c src/ops/forms/spline.h \
	src/ops/forms/spline_degree.c \
	src/ops/forms/spline_fit.c src/ops/forms/spline_fit.h \
	src/ops/forms/spline_op.c \
	src/ops/forms/spline_slopes.c \
	src/ops/forms/spline_windows.c \
	src/ops/forms/split_op.c \
	src/ops/info_op.c \
	src/ops/ink/band.c \
	src/ops/ink/centerline_op.c \
	src/ops/ink/filled_ink.c src/ops/ink/filled_ink.h \
	src/ops/ink/ink_law.c src/ops/ink/ink_law.h \
	src/ops/ink/ink_map.c src/ops/ink/ink_map.h \
	src/ops/ink/ink_pieces.c src/ops/ink/ink_pieces.h \
	src/ops/ink/ink_strokes.c src/ops/ink/ink_strokes.h \
	src/ops/ink/ribbon.c src/ops/ink/ribbon.h \
	src/ops/ink/skeleton.c src/ops/ink/skeleton.h \
	src/ops/ink/skeleton_corners.c \
	src/ops/ink/skeleton_passes.c \
	src/ops/ink/skeleton_trace.c \
	src/ops/ink/spine.c src/ops/ink/spine.h \
	src/ops/link/link.h \
	src/ops/link/link_gather.c \
	src/ops/link/link_joints.c \
	src/ops/link/link_op.c src/ops/link/link_op.h \
	src/ops/link/link_order.c \
	src/ops/link/link_table.c \
	src/ops/link/link_write.c \
	src/ops/outline/lettering.c src/ops/outline/lettering.h \
	src/ops/outline/outline_op.c \
	src/ops/outline/taking_apart.c src/ops/outline/taking_apart.h \
	src/ops/outline/weld.c src/ops/outline/weld.h \
	src/ops/shown/loose_copy.c src/ops/shown/loose_copy.h \
	src/ops/shown/mask_clips.c src/ops/shown/mask_clips.h \
	src/ops/shown/paint_order.c src/ops/shown/paint_order.h \
	src/ops/shown/painted_area.c src/ops/shown/painted_area.h \
	src/ops/shown/shape_view.c src/ops/shown/shape_view.h \
	src/ops/path_measure_op.c \
	src/ops/replace.c src/ops/replace.h \
	src/ops/smooth/fill_smoothing.c src/ops/smooth/fill_smoothing.h \
	src/ops/smooth/gap_check.c src/ops/smooth/gap_check.h \
	src/ops/smooth/gap_law.c \
	src/ops/smooth/ink_warp.c src/ops/smooth/ink_warp.h \
	src/ops/smooth/line_fit.c \
	src/ops/smooth/line_judgement.c \
	src/ops/smooth/line_sites.c \
	src/ops/smooth/pen_line.c src/ops/smooth/pen_line.h \
	src/ops/smooth/piece_smoothing.c src/ops/smooth/piece_smoothing.h \
	src/ops/smooth/shared_borders.c src/ops/smooth/shared_borders.h \
	src/ops/smooth/smooth_op.c \
	src/ops/smooth/smooth_report.c \
	src/ops/smooth/smooth_stream_op.c \
	src/ops/smooth/smoothing.h \
	src/ops/smooth/spine_match.c src/ops/smooth/spine_match.h \
	src/ops/smooth/traced_lines.c src/ops/smooth/traced_lines.h \
	src/ops/smooth_options.c src/ops/smooth_options.h \
	src/plot/cutting/closed_cuts.c src/plot/cutting/closed_cuts.h \
	src/plot/cutting/kerf.c src/plot/cutting/kerf.h \
	src/plot/cutting/loop_nest.c src/plot/cutting/loop_nest.h \
	src/plot/cutting/part_edges.c src/plot/cutting/part_edges.h \
	src/plot/device/device.c src/plot/device/device.h \
	src/plot/device/profile.h \
	src/plot/device/profile_keys.c \
	src/plot/device/profile_read.c \
	src/plot/device/profile_script.c \
	src/plot/job.c src/plot/job.h \
	src/plot/job_assemble.c src/plot/job_assemble.h \
	src/plot/job_drawing.c \
	src/plot/job_estimate.c \
	src/plot/job_moves.c src/plot/job_moves.h \
	src/plot/job_pens.c \
	src/plot/job_walk.c \
	src/plot/marks/axidraw_layers.c src/plot/marks/axidraw_layers.h \
	src/plot/marks/clipped_fill.c src/plot/marks/clipped_fill.h \
	src/plot/marks/occluder_map.c src/plot/marks/occluder_map.h \
	src/plot/marks/hiding.c src/plot/marks/hiding.h \
	src/plot/marks/linework.c src/plot/marks/linework.h \
	src/plot/marks/linework_dedupe.c \
	src/plot/marks/linework_flatten.c src/plot/marks/linework_flatten.h \
	src/plot/marks/mark_hatch.c src/plot/marks/mark_hatch.h \
	src/plot/marks/mark_trace.c src/plot/marks/mark_trace.h \
	src/plot/marks/marks.c src/plot/marks/marks.h \
	src/plot/marks/pen_choice.c src/plot/marks/pen_choice.h \
	src/plot/marks/pen_set.c src/plot/marks/pen_set.h \
	src/plot/marks/thin_ink.c \
	src/plot/placement.c src/plot/placement.h \
	src/plot/plot_budget.c src/plot/plot_budget.h \
	src/plot/plot_copy.c src/plot/plot_copy.h \
	src/plot/plot_limits.h \
	src/plot/plot_options.c src/plot/plot_options.h \
	src/plot/route/cut_list.c src/plot/route/cut_list.h \
	src/plot/route/cut_schedule.c src/plot/route/cut_schedule.h \
	src/plot/route/digraph.c src/plot/route/digraph.h \
	src/plot/route/enclosure.c src/plot/route/enclosure.h \
	src/plot/route/enclosure_faces.c \
	src/plot/route/enclosure_walls.c \
	src/plot/route/route.c src/plot/route/route.h \
	src/plot/route/stroke.c src/plot/route/stroke.h \
	src/plot/route/stroke_join.c \
	src/plot/route/tour.c src/plot/route/tour.h \
	src/plot/route/tour_search.c \
	src/plot/route/tour_state.h \
	src/svg/css/css.h \
	src/svg/css/css_basic_shape.c src/svg/css/css_basic_shape.h \
	src/svg/css/css_cascade.c src/svg/css/css_cascade.h \
	src/svg/css/css_index.c \
	src/svg/css/css_match.c \
	src/svg/css/css_media.c \
	src/svg/css/css_property.c src/svg/css/css_property.h \
	src/svg/css/css_restyle.c src/svg/css/css_restyle.h \
	src/svg/css/css_selector.c \
	src/svg/css/css_syntax.c \
	src/svg/css/css_variables.c src/svg/css/css_variables.h \
	src/svg/marker_vertex.c src/svg/marker_vertex.h \
	src/svg/read/clip_path.c src/svg/read/clip_path.h \
	src/svg/read/element_paint.c src/svg/read/element_paint.h \
	src/svg/read/element_transform.c src/svg/read/element_transform.h \
	src/svg/read/image_element.c src/svg/read/image_element.h \
	src/svg/read/inkscape_pages.c src/svg/read/inkscape_pages.h \
	src/svg/read/marker.c src/svg/read/marker.h \
	src/svg/read/marker_record.c src/svg/read/marker_record.h \
	src/svg/read/mask.c src/svg/read/mask.h \
	src/svg/read/page.c src/svg/read/page.h \
	src/svg/read/shape_element.c src/svg/read/shape_element.h \
	src/svg/read/stand_in.c src/svg/read/stand_in.h \
	src/svg/read/svg_read.c \
	src/svg/read/svg_reader.h \
	src/svg/read/text_element.c src/svg/read/text_element.h \
	src/svg/read/text_source.c src/svg/read/text_source.h \
	src/svg/read/tree_walk.c src/svg/read/tree_walk.h \
	src/svg/read/viewport.c src/svg/read/viewport.h \
	src/svg/resolve/box_units.c src/svg/resolve/box_units.h \
	src/svg/resolve/clip_store.c src/svg/resolve/clip_store.h \
	src/svg/resolve/drawing_builder.c src/svg/resolve/drawing_builder.h \
	src/svg/resolve/editable.c src/svg/resolve/editable.h \
	src/svg/resolve/fault_log.c src/svg/resolve/fault_log.h \
	src/svg/resolve/outline_store.c src/svg/resolve/outline_store.h \
	src/svg/resolve/paint_server.c src/svg/resolve/paint_server.h \
	src/svg/resolve/paint_store.c src/svg/resolve/paint_store.h \
	src/svg/resolve/resource_layout.c src/svg/resolve/resource_layout.h \
	src/svg/resolve/shape_geometry.c src/svg/resolve/shape_geometry.h \
	src/svg/resolve/shape_paint.c src/svg/resolve/shape_paint.h \
	src/svg/resolve/svg_place.h \
	src/svg/resolve/switch_conditions.c src/svg/resolve/switch_conditions.h \
	src/svg/resolve/visits.c src/svg/resolve/visits.h \
	src/svg/svg.h \
	src/svg/svg_document.c src/svg/svg_document.h \
	src/svg/typeset/font_faces.c src/svg/typeset/font_faces.h \
	src/svg/typeset/single_line.c src/svg/typeset/single_line.h \
	src/svg/typeset/stroke_font_file.c src/svg/typeset/stroke_font_file.h \
	src/svg/typeset/text_block.c src/svg/typeset/text_block.h \
	src/svg/typeset/text_ink.c src/svg/typeset/text_ink.h \
	src/svg/typeset/text_layout.c src/svg/typeset/text_layout.h \
	src/svg/typeset/text_spacing.c src/svg/typeset/text_spacing.h \
	src/svg/typeset/text_style.c src/svg/typeset/text_style.h \
	src/svg/typeset/text_values.c src/svg/typeset/text_values.h \
	src/svg/typeset/typesetter.c src/svg/typeset/typesetter.h \
	src/svg/values/address.h \
	src/svg/values/color.c src/svg/values/color.h \
	src/svg/values/color_names.c \
	src/svg/values/data_url.c src/svg/values/data_url.h \
	src/svg/values/elliptical_arc.c \
	src/svg/values/figure.h \
	src/svg/values/length.c src/svg/values/length.h \
	src/svg/values/path_data.c \
	src/svg/values/scan.c src/svg/values/scan.h \
	src/svg/values/transform.c src/svg/values/transform.h \
	src/svg/write/edited_svg.c \
	src/svg/write/marker_carrier.c src/svg/write/marker_carrier.h \
	src/svg/write/plain_attribute.h \
	src/svg/write/plain_paints.c src/svg/write/plain_paints.h \
	src/svg/write/plain_svg.c src/svg/write/plain_svg.h \
	src/svg/write/short_path_data.c src/svg/write/short_path_data.h \
	src/svg/write/style_change.c src/svg/write/style_change.h \
	src/svg/xml/node_table.c src/svg/xml/node_table.h \
	src/svg/xml/svg_guard.h \
	src/svg/xml/svg_names.c src/svg/xml/svg_names.h \
	src/svg/xml/xml_encoding.c src/svg/xml/xml_encoding.h \
	src/svg/xml/xml_escape.c src/svg/xml/xml_escape.h \
	src/svg/xml/xml_ids.c src/svg/xml/xml_ids.h \
	src/svg/xml/xml_parse.c \
	src/svg/xml/xml_tree.c src/svg/xml/xml_tree.h \
	src/render/bitmap.c src/render/bitmap.h \
	src/render/cairo_bridge.c \
	src/render/canvas.c src/render/canvas.h \
	src/render/clip_painter.c src/render/clip_painter.h \
	src/render/deflater.c src/render/deflater.h \
	src/render/overlay.c src/render/overlay.h \
	src/render/pdf_file.c src/render/pdf_file.h \
	src/render/pdf_page_writer.c src/render/pdf_page_writer.h \
	src/render/pdf_paint.c src/render/pdf_paint.h \
	src/render/raster.c src/render/raster.h \
	src/render/raster_motif.c \
	src/render/raster_source.c \
	src/render/render.c src/render/render.h \
	src/render/scene.c src/render/scene.h \
	src/render/shading.c src/render/shading.h \
	src/formats/bare_path.c src/formats/bare_path.h \
	src/formats/formats.c \
	src/formats/gzip.c src/formats/gzip.h \
	src/formats/machine/dxf.c \
	src/formats/machine/dxf_layers.c src/formats/machine/dxf_layers.h \
	src/formats/machine/gcode.c \
	src/formats/machine/hpgl.c \
	src/formats/machine/job_write.c \
	src/formats/machine/machine.h \
	src/formats/path_text.c \
	src/formats/postscript/byte_search.h \
	src/formats/postscript/cairo_svg.c src/formats/postscript/cairo_svg.h \
	src/formats/postscript/child_warnings.c src/formats/postscript/child_warnings.h \
	src/formats/postscript/clipped_fills.c src/formats/postscript/clipped_fills.h \
	src/formats/postscript/lifted_blends.c src/formats/postscript/lifted_blends.h \
	src/formats/postscript/page_comments.c src/formats/postscript/page_comments.h \
	src/formats/postscript/pdf_page.c src/formats/postscript/pdf_page.h \
	src/formats/postscript/postscript.h \
	src/formats/postscript/postscript_paints.c src/formats/postscript/postscript_paints.h \
	src/formats/postscript/postscript_read.c \
	src/formats/postscript/postscript_write.c \
	src/formats/recognisers.c src/formats/recognisers.h \
	src/formats/table/bracket_text.c src/formats/table/bracket_text.h \
	src/formats/table/column_choice.c src/formats/table/column_choice.h \
	src/formats/table/column_names.c src/formats/table/column_names.h \
	src/formats/table/csv.c src/formats/table/csv.h \
	src/formats/table/csv_forms.c \
	src/formats/table/csv_layout.c src/formats/table/csv_layout.h \
	src/formats/table/csv_numbers.c \
	src/formats/table/csv_points.c \
	src/formats/table/grid_markers.c \
	src/formats/table/json.c src/formats/table/json.h \
	src/formats/table/json_forms.c \
	src/formats/table/json_grid.c src/formats/table/json_grid.h \
	src/formats/table/json_points.c src/formats/table/json_points.h \
	src/formats/table/point_grid.c src/formats/table/point_grid.h \
	src/formats/table/table_format.c src/formats/table/table_format.h \
	src/formats/table/table_sample.c \
	src/formats/table/table_text.c src/formats/table/table_text.h \
	src/formats/table/table_write.c

# The built-in profiles become a table in the library.
device_profiles = \
	$(srcdir)/devices/grbl.ini \
	$(srcdir)/devices/grbl-servo.ini \
	$(srcdir)/devices/grbl-laser.ini \
	$(srcdir)/devices/marlin.ini \
	$(srcdir)/devices/linuxcnc.ini \
	$(srcdir)/devices/hpgl.ini \
	$(srcdir)/devices/hp7475a.ini \
	$(srcdir)/devices/hp7475a-a3.ini \
	$(srcdir)/devices/hp7475a-letter.ini
BUILT_SOURCES = src/plot/device/devices.inc
src/plot/device/device.lo: src/plot/device/devices.inc
src/plot/device/devices.inc: $(srcdir)/devices/embed.awk $(device_profiles)
	$(AM_V_GEN)$(MKDIR_P) src/plot/device && \
		$(AWK) -f $(srcdir)/devices/embed.awk $(device_profiles) >$@.tmp && mv $@.tmp $@

# ---- The program ----

cli_sources = \
	src/cli/catalog.c src/cli/catalog.h \
	src/cli/command.h \
	src/cli/commands/basis_chart.c \
	src/cli/commands/basis_command.c src/cli/commands/basis_command.h \
	src/cli/commands/basis_print.c \
	src/cli/commands/centerline_command.c \
	src/cli/commands/convert_command.c \
	src/cli/commands/fit_command.c \
	src/cli/commands/flatten_command.c \
	src/cli/commands/info_command.c \
	src/cli/commands/join_command.c \
	src/cli/commands/outline_command.c \
	src/cli/commands/plot_arguments.c \
	src/cli/commands/plot_command.c src/cli/commands/plot_command.h \
	src/cli/commands/plot_option_table.c \
	src/cli/commands/plot_pen_arguments.c \
	src/cli/commands/preview_command.c \
	src/cli/commands/sample_command.c \
	src/cli/commands/smooth_command.c src/cli/commands/smooth_command.h \
	src/cli/commands/spline_command.c \
	src/cli/destinations.c src/cli/destinations.h \
	src/cli/fraction.c src/cli/fraction.h \
	src/cli/help.c src/cli/help.h \
	src/cli/messages.c src/cli/messages.h \
	src/cli/option_parser.c src/cli/option_parser.h \
	src/cli/pipeline.c src/cli/pipeline.h \
	src/cli/shared_options.c src/cli/shared_options.h \
	src/cli/words.c

bin_PROGRAMS = batten
batten_SOURCES = src/cli/main.c $(cli_sources)
batten_LDADD = libcore.la

# ---- The man page and completion, printed from the tables behind --help ----

noinst_PROGRAMS = print-manual
print_manual_LDADD = libcore.la
print_manual_SOURCES = $(cli_sources) \
	src/cli/manual/completion.c \
	src/cli/manual/print_manual.c \
	src/cli/manual/man_page.c \
	src/cli/manual/manual.h

bashcompletiondir = $(datadir)/bash-completion/completions
zshcompletiondir = $(datadir)/zsh/site-functions
nodist_man_MANS = batten.1
bashcompletion_DATA = completion/batten
zshcompletion_DATA = completion/_batten

batten.1: print-manual$(EXEEXT)
	$(AM_V_GEN)./print-manual man >$@.tmp && mv $@.tmp $@
completion/batten: print-manual$(EXEEXT)
	$(AM_V_GEN)$(MKDIR_P) completion && ./print-manual bash >$@.tmp && mv $@.tmp $@
completion/_batten: print-manual$(EXEEXT)
	$(AM_V_GEN)$(MKDIR_P) completion && ./print-manual zsh >$@.tmp && mv $@.tmp $@

# ---- The manual and the samples ----

nobase_dist_doc_DATA = README.md LICENSE \
	docs/architecture.md \
	docs/commands.md \
	docs/cutting.md \
	docs/devices.md \
	docs/flattening.md \
	docs/formats.md \
	docs/forms.md \
	docs/hiding.md \
	docs/ink.md \
	docs/library.md \
	docs/limits.md \
	docs/outlines.md \
	docs/performance.md \
	docs/plotting.md \
	docs/smoothing.md \
	docs/svg.md \
	docs/tables.md \
	docs/text.md \
	docs/upgrading.md \
	docs/pictures/flatten-methods.png \
	docs/pictures/forms-bspline.png \
	docs/pictures/forms-catmull-rom.png \
	docs/pictures/forms-centripetal.png \
	docs/pictures/forms-construction.png \
	docs/pictures/forms-hermite-blending.png \
	docs/pictures/forms-join-c1.png \
	docs/pictures/forms-join-c2.png \
	docs/pictures/forms-join-g1.png \
	docs/pictures/forms-natural.png \
	docs/pictures/ink.png \
	docs/pictures/job-plot.png \
	docs/pictures/job-preview.png \
	docs/pictures/job-smooth.png \
	docs/pictures/plot.png \
	docs/pictures/smooth-g1.png \
	docs/pictures/smooth-g2.png \
	docs/pictures/smooth-nodes.png \
	samples/build_drawing.c \
	samples/cancel_call.c \
	samples/drive_machine.c \
	samples/edit_shapes.c \
	samples/harbour.svg \
	samples/helix.csv \
	samples/ink.svg \
	samples/keys.csv \
	samples/label.svg \
	samples/layers.svg \
	samples/logo.svg \
	samples/measure_path.c \
	samples/paint_cairo.c \
	samples/photo.jpg \
	samples/points.csv \
	samples/sketch.svg \
	samples/smooth_live.c \
	samples/smooth_points.c \
	samples/trace.csv

# ---- Tests ----

unit_tests = \
	tests/unit/test_arcs \
	tests/unit/test_base \
	tests/unit/test_basis \
	tests/unit/test_cairo_bridge \
	tests/unit/test_cutting \
	tests/unit/test_dirty_paths \
	tests/unit/test_end_match \
	tests/unit/test_failed_edits \
	tests/unit/test_fill_edge \
	tests/unit/test_flatten \
	tests/unit/test_geom \
	tests/unit/test_job \
	tests/unit/test_join \
	tests/unit/test_link \
	tests/unit/test_offset \
	tests/unit/test_path_measures \
	tests/unit/test_point_tree \
	tests/unit/test_public_paths \
	tests/unit/test_shapes \
	tests/unit/test_smooth \
	tests/unit/test_smooth_judgement \
	tests/unit/test_smooth_long \
	tests/unit/test_smooth_parts \
	tests/unit/test_smooth_stream \
	tests/unit/test_spline \
	tests/unit/test_svg_structure \
	tests/unit/test_svg_style \
	tests/unit/test_svg_values \
	tests/unit/test_text_modes \
	tests/unit/test_tour

cli_tests = \
	tests/cli/test_cases.py \
	tests/cli/test_centerline.py \
	tests/cli/test_centerline_law.py \
	tests/cli/test_command_line.py \
	tests/cli/test_compatibility.py \
	tests/cli/test_cutting_order.py \
	tests/cli/test_devices.py \
	tests/cli/test_edit_reports.py \
	tests/cli/test_edits_alike.py \
	tests/cli/test_failed_allocation.py \
	tests/cli/test_forms.py \
	tests/cli/test_limits.py \
	tests/cli/test_manual.py \
	tests/cli/test_outline.py \
	tests/cli/test_outline_text.py \
	tests/cli/test_package.py \
	tests/cli/test_paints.py \
	tests/cli/test_pipeline.py \
	tests/cli/test_plot.py \
	tests/cli/test_plot_clipped_fills.py \
	tests/cli/test_plot_cutting.py \
	tests/cli/test_plot_hide.py \
	tests/cli/test_plot_machines.py \
	tests/cli/test_plot_order.py \
	tests/cli/test_plot_pens.py \
	tests/cli/test_plot_reports.py \
	tests/cli/test_postscript.py \
	tests/cli/test_postscript_pages.py \
	tests/cli/test_preview.py \
	tests/cli/test_promises.py \
	tests/cli/test_samples.py \
	tests/cli/test_shown.py \
	tests/cli/test_smooth.py \
	tests/cli/test_smooth_hands.py \
	tests/cli/test_smooth_ink.py \
	tests/cli/test_svg_edits.py \
	tests/cli/test_svg_files.py \
	tests/cli/test_table_kinds.py \
	tests/cli/test_tables.py \
	tests/cli/test_text.py \
	tests/cli/test_text_embedded.py \
	tests/cli/test_text_plot.py \
	tests/cli/test_textbook.py \
	tests/cli/test_tolerance.py

if CAN_TEST
TESTS = $(unit_tests) $(cli_tests)
check_PROGRAMS = $(unit_tests) tests/batten-hosted
check_LTLIBRARIES = libsupport.la
else
check-local:
	@echo "The tests need cmocka and Python 3: install them and run configure again." >&2; exit 1
endif

LDADD = libsupport.la libcore.la $(CMOCKA_LIBS)
libsupport_la_SOURCES = \
	tests/support/chains.h \
	tests/support/dirty_paths.c tests/support/dirty_paths.h \
	tests/support/known_shapes.c tests/support/known_shapes.h \
	tests/support/strokes.c tests/support/strokes.h \
	tests/support/svg_sample.c tests/support/svg_sample.h \
	tests/support/unit.c tests/support/unit.h

# The program in a host that sets the locale and makes allocations fail.
tests_batten_hosted_SOURCES = $(batten_SOURCES) tests/host/failing_malloc.c tests/host/user_locale.c
tests_batten_hosted_LDADD = libcore.la
tests_batten_hosted_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc
tests_unit_test_failed_edits_LDFLAGS = $(tests_batten_hosted_LDFLAGS)
tests_unit_test_smooth_stream_LDFLAGS = -Wl,--wrap=calloc,--wrap=realloc

TEST_EXTENSIONS = .py
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
PY_LOG_DRIVER = $(LOG_DRIVER)
PY_LOG_COMPILER = $(PYTHON) -B
AM_TESTS_ENVIRONMENT = export CMOCKA_MESSAGE_OUTPUT=TAP BATTEN='$(abs_builddir)/batten' \
	CC='$(CC)' CXX='$(CXX)' CFLAGS='$(CFLAGS)';

# ---- The benchmark ----

EXTRA_PROGRAMS = tests/bench/flatten_cubics tests/bench/stream_strokes tests/quality/quality
tests_bench_flatten_cubics_LDADD = libcore.la
tests_bench_stream_strokes_LDADD = libcore.la

.PHONY: bench
bench: batten$(EXEEXT) tests/bench/flatten_cubics$(EXEEXT) tests/bench/stream_strokes$(EXEEXT)
	tests/bench/stream_strokes$(EXEEXT)
	$(PYTHON) -B $(srcdir)/tests/bench/bench.py batten$(EXEEXT) tests/bench/flatten_cubics$(EXEEXT)

.PHONY: quality
quality: batten$(EXEEXT) tests/quality/quality$(EXEEXT)
	tests/quality/quality $(SEED)
	PYTHONPATH=$(srcdir)/tests/cli $(PYTHON) -B $(srcdir)/tests/quality/hands.py ./batten$(EXEEXT) $(SEED)

# SWEEP="--files all" or SWEEP="--folder DIR" chooses other files.
.PHONY: sweep
sweep: batten$(EXEEXT)
	$(PYTHON) -B $(srcdir)/tests/sweep/sweep.py batten$(EXEEXT) $(SWEEP)

CLEANFILES = $(BUILT_SOURCES) $(EXTRA_PROGRAMS) batten.1 completion/batten completion/_batten
EXTRA_DIST = build.sh devices/embed.awk $(device_profiles) $(cli_tests) \
	docs/pictures/forms.sh \
	docs/pictures/ink_sample.py \
	docs/pictures/overview.sh \
	docs/pictures/photo_sample.sh \
	docs/pictures/plot.sh \
	docs/pictures/smooth.sh \
	tests/bench/bench.py \
	tests/bench/inputs.py \
	tests/cases \
	tests/cli/installed.py \
	tests/cli/box_font.py tests/cli/drawn_hands.py tests/cli/likeness.py tests/quality/hands.py \
	tests/cli/drawn_ink.py tests/cli/harness.py tests/cli/machine.py tests/cli/oracle.py tests/cli/pdf_file.py tests/cli/tables \
	tests/devices \
	tests/releases \
	tests/reports \
	tests/sweep/sweep.py \
	tests/fuzz
