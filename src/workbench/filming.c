#include "workbench/filming.h"

#include "workbench/labels.h"
#include "workbench/saving.h"
#include "workbench/timeline.h"

#define WIND_SECONDS 10 // the length of a film that has neither keys nor an animation

static void end(Workbench *bench) {
    film_abandon(&bench->filming.film);
    bench->filming.count = 0;
    bench->has_news = true;
    bench->redraw = REDRAW_PICTURE; // at the window's size again
    timeline_seek(bench, bench->filming.resume_at);
}

void filming_fail(Workbench *bench, const Error *mistake) {
    workbench_report(bench, mistake);
    end(bench);
}

void filming_start(Workbench *bench) {
    timeline_play(bench, true);
    if (!bench->is_playing || bench->shot.loading)
        return;
    workbench_end_glance(bench);
    Filming *filming = &bench->filming;
    const double fps = bench->draft.film.fps, count = film_frame_count(&bench->shot, 0, fps);
    *filming =
        (Filming){.size = film_size(&bench->draft),
                  .count = (int)fmin(count > 0 ? count : ceil(WIND_SECONDS * fps), INT32_MAX),
                  .resume_at = bench->draft.scene.time};
    timeline_seek(bench, 0);
    Path name = save_free_name(".", film_extension());
    Error error;
    if (!shot_check_frames(&bench->shot, 0, fps, filming->count, &error) ||
        !film_check(name.text, &error) ||
        !film_open(&filming->film, name.text, filming->size, fps, &error))
        filming_fail(bench, &error);
}

void filming_take(Workbench *bench, const Frame *frame) {
    Filming *filming = &bench->filming;
    const char *name = filming->film.output.path.text;
    Error error;
    Image picture = {0};
    bool ok = renderer_read_picture(bench->shot.renderer, frame, &picture, &error) &&
              (!frame->compare || labels_draw(&picture, frame, &error)) &&
              film_add(&filming->film, &picture, &error);
    image_destroy(&picture);
    if (ok && ++filming->done < filming->count) {
        timeline_seek(bench, filming->done / bench->draft.film.fps);
        return;
    }
    if (ok && film_commit(&filming->film, &error))
        workbench_say(bench, "Saved %s", name);
    else
        workbench_report(bench, &error);
    end(bench);
}

void filming_cancel(Workbench *bench) {
    workbench_say(bench, "Gave up the film");
    end(bench);
}
