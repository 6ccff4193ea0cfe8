target_sources(brume_app PRIVATE absent.c)
