brume_part(brume_apply airlight.c composite.c fit.c glow.c grade.c ground.c horizon.c lane.c
    least_squares.c picture.c plane_grid.c positions.c rays.c setup.c soft_edges.c tile_pass.c
    unused.c)
brume_shader(brume_apply apply_grade apply_grade.comp)
target_link_libraries(brume_apply PUBLIC brume_settings)
