#include "fog_pass/unproject.h"

#include "fog_pass/matrices.h"

#include <math.h>

BrumeMatrix brume_to_clip(const BrumeImages *images) {
    BrumeMatrix product = {0};
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 3; column++)
            for (int k = 0; k < 3; k++)
                product.at[row][column] +=
                    (double)images->projection[4 * k + row] * images->view[4 * column + k];
        product.at[row][3] = images->projection[12 + row];
    }
    return product;
}

static double cofactor(const BrumeMatrix *m, int row, int column) {
    const double *a = m->at[(row + 1) % 4], *b = m->at[(row + 2) % 4], *c = m->at[(row + 3) % 4];
    int i = (column + 1) % 4, j = (column + 2) % 4, k = (column + 3) % 4;
    double minor = a[i] * (b[j] * c[k] - b[k] * c[j]) - a[j] * (b[i] * c[k] - b[k] * c[i]) +
                   a[k] * (b[i] * c[j] - b[j] * c[i]);
    return (row + column) % 2 ? -minor : minor;
}

static bool invert(const BrumeMatrix *m, BrumeMatrix *inverse) {
    double determinant = 0;
    for (int column = 0; column < 4; column++)
        determinant += m->at[0][column] * cofactor(m, 0, column);
    if (!isfinite(determinant) || determinant == 0)
        return false;
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            inverse->at[row][column] = cofactor(m, column, row) / determinant;
    return true;
}

// A view with no translation is of positions less the eye. Any other must take the eye to its
// origin, but for the rounding of floats.
static BrumeResult check_eye(const float view[16], const double eye[3], BrumeError *error) {
    double off = 0, size = 0, shift = 0, placed[3] = {0};
    for (int row = 0; row < 3; row++) {
        const double axis[3] = {view[row], view[4 + row], view[8 + row]};
        off += fabs(brume_dot(axis, eye) + view[12 + row]);
        size += sqrt(brume_dot(axis, axis) * brume_dot(eye, eye));
        shift += fabsf(view[12 + row]);
        for (int i = 0; i < 3; i++)
            placed[i] -= axis[i] * view[12 + row] / brume_dot(axis, axis);
    }
    if (shift == 0 || off <= 1e-4 * (size + shift) + 1e-6)
        return BRUME_OK;
    return brume_refuse(error, "the frame's eye is at %g, %g, %g, but view puts it at %g, %g, %g",
                        eye[0], eye[1], eye[2], placed[0], placed[1], placed[2]);
}

BrumeResult brume_unproject(const BrumeImages *images, const BrumePacked *frame, BrumePush *push,
                            BrumeError *error) {
    BrumeResult result = brume_check_order(images->projection, "projection", error);
    if (result != BRUME_OK || (result = brume_check_order(images->view, "view", error)) != BRUME_OK)
        return result;
    BrumeMatrix forward = brume_to_clip(images), inverse;
    if (!invert(&forward, &inverse))
        return brume_refuse(error, "projection and view must be finite and invertible");
    if ((result = check_eye(images->view, frame->eye, error)) != BRUME_OK)
        return result;
    const float *ortho_direction = frame->data.ortho_direction;
    double rays[3] = {ortho_direction[0], ortho_direction[1], ortho_direction[2]};
    bool is_ortho = brume_dot(forward.at[3], forward.at[3]) == 0;
    if (is_ortho != (brume_dot(rays, rays) > 0))
        return brume_refuse(error, "projection is %s, but the frame's ortho_direction is %s",
                            is_ortho ? "orthographic" : "a perspective", is_ortho ? "zero" : "set");
    // In a perspective, the inverse's last row gives one over the distance along the axis.
    bool is_reversed = is_ortho ? brume_dot(forward.at[2], rays) < 0 : inverse.at[3][2] > 0;
    push->far_depth = is_reversed ? 0 : 1;

    // Depth is measured from the far plane, where w would otherwise cancel.
    const VkRect2D viewport = images->viewport;
    double step_x = 2.0 / viewport.extent.width, step_y = 2.0 / viewport.extent.height;
    double first_x = (0.5 - viewport.offset.x) * step_x - 1,
           first_y = (0.5 - viewport.offset.y) * step_y - 1;
    double flip = images->flip_y ? -1 : 1;
    for (int row = 0; row < 4; row++) {
        const double *from = inverse.at[row];
        push->unproject[row] = (float)(from[0] * step_x);
        push->unproject[4 + row] = (float)(from[1] * step_y * flip);
        push->unproject[8 + row] = (float)from[2];
        push->unproject[12 + row] = (float)(from[0] * first_x + from[1] * first_y * flip +
                                            from[2] * push->far_depth + from[3]);
    }
    return BRUME_OK;
}
