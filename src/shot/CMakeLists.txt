brume_part(brume_shot assets.c film.c scene_land.c metering.c shot.c watch.c)
target_link_libraries(brume_shot PUBLIC brume_settings brume_render)
