// Shapes on the screen. A camera maps the drawing to pixels here, in double precision, because
// a canvas keeps only seven digits. Sizes are in CSS pixels.
const TAU = 2 * Math.PI;
const DIMENSION_OFFSET = 26;
const ANGLE_RADIUS = 54;
const ANGLE_OPENING = 30;
const ARROW_LENGTH = 9;
const ARROW_SPREAD = 0.25;

class Camera {
  constructor(x, y, scale, width, height) {
    Object.assign(this, { x, y, scale, width, height });
  }

  toScreen(x, y) {
    return [this.width / 2 + (x - this.x) * this.scale, this.height / 2 - (y - this.y) * this.scale];
  }

  toDrawing(u, v) {
    return [this.x + (u - this.width / 2) / this.scale, this.y - (v - this.height / 2) / this.scale];
  }

  equals(other) {
    return Object.keys(this).every((key) => this[key] === other?.[key]);
  }
}

const polar = ([u, v], length, angle) => [u + length * Math.cos(angle), v - length * Math.sin(angle)];
const bearing = ([u0, v0], [u1, v1]) => Math.atan2(v0 - v1, u1 - u0);
const onArc = (x, y, radius, angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];

function segment(path, from, to) {
  path.moveTo(...from);
  path.lineTo(...to);
}

function arrow(path, tip, angle) {
  path.moveTo(...polar(tip, -ARROW_LENGTH, angle - ARROW_SPREAD));
  path.lineTo(...tip);
  path.lineTo(...polar(tip, -ARROW_LENGTH, angle + ARROW_SPREAD));
}

function arc(path, centre, radius, start, sweep) {
  path.moveTo(...polar(centre, radius, start));
  path.arc(...centre, radius, -start, -start - sweep, sweep > 0);
}

// The ends of a dimension, and of its line, which stands off on the upper side.
function dimensionLine(camera, [x0, y0, x1, y1]) {
  const ends = [camera.toScreen(x0, y0), camera.toScreen(x1, y1)];
  const along = bearing(...ends);
  const aside = along + (Math.cos(along) < 0 ? -TAU : TAU) / 4;
  return { ends, along, aside, line: ends.map((end) => polar(end, DIMENSION_OFFSET, aside)) };
}

function cubicAt(n, t) {
  const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3];
  return [0, 1].map((axis) => weights.reduce((sum, w, i) => sum + w * n[2 * i + axis], 0));
}

const POINT = {
  extent: (n) => [n],
  trace: () => {},
  anchor: (camera, n) => camera.toScreen(...n),
};

// By kind: the points that bound a shape, how it is traced, where its label belongs, and on what side.
const SHAPES = {
  point: POINT,
  note: POINT,
  line: {
    extent: () => [],
    anchor(camera, [x, y, dx, dy], share = 0.35) {
      const foot = (camera.x - x) * dx + (camera.y - y) * dy;
      const reach = foot + (share * Math.min(camera.width, camera.height)) / camera.scale;
      return camera.toScreen(x + reach * dx, y + reach * dy);
    },
    trace(path, camera, n) {
      const far = (camera.width + camera.height) / Math.min(camera.width, camera.height);
      segment(path, this.anchor(camera, n, -far), this.anchor(camera, n, far));
    },
  },
  segment: {
    extent: (n) => [n.slice(0, 2), n.slice(2)],
    anchor: (camera, n) => camera.toScreen((n[0] + n[2]) / 2, (n[1] + n[3]) / 2),
    trace: (path, camera, n) => segment(path, camera.toScreen(n[0], n[1]), camera.toScreen(n[2], n[3])),
  },
  arc: {
    extent: ([x, y, radius, start, sweep]) =>
      Array.from({ length: 17 }, (_, i) => onArc(x, y, radius, start + (sweep * i) / 16)),
    anchor: (camera, [x, y, radius, start, sweep]) =>
      camera.toScreen(...onArc(x, y, radius, start + 0.375 * sweep)),
    trace: (path, camera, [x, y, radius, start, sweep]) =>
      arc(path, camera.toScreen(x, y), radius * camera.scale, start, sweep),
  },
  cubic: {
    extent: (n) => [0, 0.25, 0.5, 0.75, 1].map((t) => cubicAt(n, t)),
    anchor: (camera, n) => camera.toScreen(...cubicAt(n, 0.5)),
    trace(path, camera, n) {
      path.moveTo(...camera.toScreen(n[0], n[1]));
      path.bezierCurveTo(...[2, 4, 6].flatMap((i) => camera.toScreen(n[i], n[i + 1])));
    },
  },
  length: {
    extent: (n) => SHAPES.segment.extent(n),
    anchor(camera, n) {
      const [from, to] = dimensionLine(camera, n).line;
      return [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    },
    trace(path, camera, n) {
      const { ends, along, aside, line } = dimensionLine(camera, n);
      for (const end of ends) segment(path, end, polar(end, DIMENSION_OFFSET + 5, aside));
      segment(path, ...line);
      arrow(path, line[0], along + TAU / 2);
      arrow(path, line[1], along);
    },
  },
  radius: {
    extent: (n) => [onArc(...n)],
    anchor: (camera, [x, y, radius, angle]) => camera.toScreen(...onArc(x, y, 0.55 * radius, angle)),
    trace(path, camera, n) {
      const tip = camera.toScreen(...onArc(...n));
      segment(path, camera.toScreen(n[0], n[1]), tip);
      arrow(path, tip, n[3]);
    },
  },
  angle: {
    extent: (n) => [n.slice(0, 2)],
    // A narrow angle needs longer sides to open wide enough to be seen.
    radius: (sweep) => Math.min(Math.max(ANGLE_RADIUS, ANGLE_OPENING / sweep), 2.5 * ANGLE_RADIUS),
    side: ([, , start, sweep]) => start + sweep / 2,
    anchor(camera, n) {
      return polar(camera.toScreen(n[0], n[1]), this.radius(n[3]) + 3, this.side(n));
    },
    trace(path, camera, [x, y, start, sweep]) {
      const [vertex, radius] = [camera.toScreen(x, y), this.radius(sweep)];
      arc(path, vertex, radius, start, sweep);
      for (const side of [start, start + sweep]) segment(path, vertex, polar(vertex, radius + 6, side));
    },
  },
};

function boundsOf(steps) {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const { shapes } of steps) {
    for (const [x, y] of shapes.flatMap(({ kind, numbers }) => SHAPES[kind].extent(numbers))) {
      box.left = Math.min(box.left, x);
      box.right = Math.max(box.right, x);
      box.bottom = Math.min(box.bottom, y);
      box.top = Math.max(box.top, y);
    }
  }
  return box.left <= box.right ? box : null;
}
