"use strict";
const { view, ground, lights, colours, reels } = JSON.parse(document.getElementById("data").textContent);
const [play, speed, slider, clock] = ["play", "speed", "slider", "clock"].map((id) => document.getElementById(id));
const canvases = document.querySelectorAll("canvas");
const delays = document.querySelectorAll(".delay");
const start = Math.min(...reels.map((reel) => reel.times[0]));
const end = Math.max(...reels.map((reel) => reel.times.at(-1)));
const SCALE_BAR = 20; // m
let time = start;
let playing = false;
let drawnAt = null;

// The frame at or before a time, and the share of the way to the next.
function frameAt(times) {
  const frame = Math.max(0, times.findLastIndex((one) => one <= time));
  const span = times[frame + 1] - times[frame];
  return [frame, span ? Math.max(0, (time - times[frame]) / span) : 0];
}

function trace(pen, colour, width, points) {
  pen.beginPath();
  points.forEach(([x, y]) => pen.lineTo(x, y));
  pen.fillStyle = pen.strokeStyle = colour;
  pen.lineWidth = width;
  if (width) pen.stroke();
  else pen.fill();
}

function drawBody(pen, body, frame, share) {
  const at = 3 * (frame - body.first);
  if (at < 0 || at >= body.poses.length) return;
  const [x, y, angle, nextX = x, nextY = y, nextAngle = angle] = body.poses.slice(at, at + 6);
  const turn = ((nextAngle - angle + 540) % 360) - 180;
  const [length, width] = body.size;
  pen.save();
  pen.translate((x + (nextX - x) * share) / 10, (y + (nextY - y) * share) / 10);
  pen.rotate(((90 - angle - turn * share) * Math.PI) / 180);
  pen.beginPath();
  if (body.kind === "walking") pen.arc(0, 0, 0.7, 0, 2 * Math.PI); // to scale, it would vanish
  else pen.roundRect(-length, -width / 2, length, width, 0.4);
  pen.fillStyle = colours[body.kind];
  pen.fill();
  pen.restore();
}

function drawReel(reel, index) {
  const canvas = canvases[index];
  const pen = canvas.getContext("2d");
  const [frame, share] = frameAt(reel.times);
  const side = Math.round(canvas.clientWidth * devicePixelRatio);
  const scale = side / (2 * view);
  canvas.width = canvas.height = side;
  pen.fillStyle = ground.grass;
  pen.fillRect(0, 0, side, side);
  pen.setTransform(scale, 0, 0, -scale, side / 2, side / 2);
  pen.lineJoin = "round";
  for (const [colour, width, points] of reel.scenery.shapes) trace(pen, ground[colour], width, points);
  for (const [signal, link, points] of reel.scenery.lines) {
    const state = reel.lights[signal]?.findLast(([since]) => since <= frame)?.[1];
    const colour = lights[state?.[link].toLowerCase()];
    if (colour) trace(pen, colour, 0.9, points);
  }
  for (const body of reel.bodies) drawBody(pen, body, frame, share);
  trace(pen, "#1c2530", 0.4, [[4 - view, 4 - view], [4 - view + SCALE_BAR, 4 - view]]);
  pen.resetTransform();
  pen.font = `${12 * devicePixelRatio}px system-ui, sans-serif`;
  pen.fillText(`${SCALE_BAR} m`, 4 * scale, side - 5.5 * scale);
  delays[index].value = `Delay ${Math.round(reel.delays[frame]).toLocaleString("en")} s`;
}

// As 4:07, or as the time of day 7:03:51 for a scenario that begins later.
function asClock(seconds) {
  const whole = Math.floor(Math.abs(seconds));
  const parts = [Math.floor(whole / 60) % 60, whole % 60];
  if (end >= 3600 || start <= -3600) parts.unshift(Math.floor(whole / 3600));
  return (seconds < 0 ? "−" : "") + parts.map((part, n) => String(part).padStart(n ? 2 : 1, "0")).join(":");
}

function draw() {
  reels.forEach(drawReel);
  slider.value = time;
  clock.value = asClock(time);
}

function setPlaying(wanted) {
  if (wanted && time >= end) time = start;
  playing = wanted;
  play.textContent = playing ? "Pause" : "Play";
}

function tick(now) {
  if (playing && drawnAt !== null) {
    // A tab that was hidden goes on where it was.
    time = Math.min(end, time + (Math.min(now - drawnAt, 250) / 1000) * speed.value);
    setPlaying(time < end);
    draw();
  }
  drawnAt = now;
  requestAnimationFrame(tick);
}

Object.assign(slider, { min: start, max: end });
slider.addEventListener("input", () => {
  time = Number(slider.value);
  draw();
});
play.addEventListener("click", () => setPlaying(!playing));
addEventListener("resize", draw);
setPlaying(!matchMedia("(prefers-reduced-motion: reduce)").matches);
draw();
requestAnimationFrame(tick);
