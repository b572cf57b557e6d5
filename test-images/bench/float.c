/* Floating point: gravity and the Mandelbrot set in double; matrices and a filter in single. */
#include "bench.h"

#define ROUNDS SCALED(1200)

static double random_unit(uint64_t *seed) { return random_below(seed, 2000001) / 1e6 - 1; }

static uint64_t bits_of(double value) {
    union {
        double value;
        uint64_t bits;
    } both = {value};
    return both.bits;
}

static struct body {
    double position[3], velocity[3], mass;
} bodies[16];

static void attract(struct body *a, struct body *b, double dt) {
    double delta[3], squared = 0.01; /* softened, so that a near miss stays finite */
    for (int axis = 0; axis < 3; axis++) {
        delta[axis] = b->position[axis] - a->position[axis];
        squared += delta[axis] * delta[axis];
    }
    double pull = dt / (squared * __builtin_sqrt(squared));
    for (int axis = 0; axis < 3; axis++) {
        a->velocity[axis] += delta[axis] * pull * b->mass;
        b->velocity[axis] -= delta[axis] * pull * a->mass;
    }
}

/* Returns the kinetic energy at the end. */
static double simulate_gravity(uint64_t *seed, int steps) {
    const double dt = 0.01;
    struct body *last = bodies + LENGTH(bodies);
    for (struct body *body = bodies; body < last; body++) {
        for (int axis = 0; axis < 3; axis++) {
            body->position[axis] = random_unit(seed);
            body->velocity[axis] = random_unit(seed) / 10;
        }
        body->mass = 1.5 + random_unit(seed);
    }
    for (int step = 0; step < steps; step++) {
        for (struct body *a = bodies; a < last; a++) {
            for (struct body *b = a + 1; b < last; b++) {
                attract(a, b, dt);
            }
            for (int axis = 0; axis < 3; axis++) {
                a->position[axis] += a->velocity[axis] * dt;
            }
        }
    }
    double energy = 0;
    for (struct body *body = bodies; body < last; body++) {
        for (int axis = 0; axis < 3; axis++) {
            energy += body->mass * body->velocity[axis] * body->velocity[axis] / 2;
        }
    }
    return energy;
}

/* The total number of iterations over a grid of points. */
static uint64_t mandelbrot(double left, double top, int size) {
    uint64_t total = 0;
    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
            double cx = left + 2.5 * column / size, cy = top + 2.5 * row / size;
            double x = 0, y = 0;
            for (int i = 0; i < 64 && x * x + y * y <= 4; i++, total++) {
                double next_x = x * x - y * y + cx;
                y = 2 * x * y + cy;
                x = next_x;
            }
        }
    }
    return total;
}

#define ORDER 48
static float left[ORDER][ORDER], right[ORDER][ORDER], product[ORDER][ORDER];

static void multiply_random_matrices(uint64_t *seed) {
    for (int i = 0; i < ORDER; i++) {
        for (int j = 0; j < ORDER; j++) {
            left[i][j] = random_unit(seed);
            right[i][j] = random_unit(seed);
        }
    }
    for (int i = 0; i < ORDER; i++) {
        for (int j = 0; j < ORDER; j++) {
            float sum = 0;
            for (int k = 0; k < ORDER; k++) {
                sum += left[i][k] * right[k][j];
            }
            product[i][j] = sum;
        }
    }
}

/* Treats the product as a signal: smooths it, normalises it, and rounds it to integers. */
static uint64_t filter_product(float smoothing) {
    float level = 0, power = 1;
    uint64_t checksum = 0;
    for (int i = 0; i < ORDER; i++) {
        for (int j = 0; j < ORDER; j++) {
            level += (product[i][j] - level) * smoothing;
            power = power * 0.99f + level * level * 0.01f;
            checksum = mix(checksum, (int)(level / __builtin_sqrtf(power) * 8192));
        }
    }
    return checksum;
}

uint64_t workload(void) {
    uint64_t seed = 1, checksum = 0;
    for (int round = 0; round < ROUNDS; round++) {
        checksum = mix(checksum, bits_of(simulate_gravity(&seed, 64)));
        checksum = mix(checksum, mandelbrot(-2 + random_unit(&seed) / 10, -1.25, 40));
        multiply_random_matrices(&seed);
        for (int pass = 2; pass < 6; pass++) {
            checksum = mix(checksum, filter_product(1.0f / pass));
        }
    }
    return checksum;
}
