// Shifting the photos of a camera whose clock was wrong.

import { counted, element } from "../../common/dom.js";
import { urlOf } from "../../common/http.js";
import { toast } from "../../common/toast.js";
import { button, field, muted, row, tick } from "../kit/controls.js";
import { ask } from "../kit/forms.js";
import { dotted } from "../kit/parts.js";
import { readingOf, secondsOf, spellOffset, spellShift } from "../photos/clock.js";
import { api } from "../session.js";
import { pathOf } from "./choosing.js";

export async function showClocks(group, onChanged) {
  const path = pathOf(group, "/Camera");
  const cameras = (await api("GET", path)).Cameras.filter((camera) => camera.FirstUnix);
  if (!cameras.length) return toast("None of these photos says when it was taken");
  const clocks = cameras.map(clockOf);
  const about =
    "If a camera’s clock was wrong, say when its first photo was really taken. Its other photos move with it, and the files stay as they are.";
  const save = async () => {
    for (const { camera, shift, isForAll } of clocks) {
      if (shift() !== camera.ShiftSeconds || isForAll()) await api("PUT", path, { Camera: camera.Camera, ShiftSeconds: shift() });
    }
  };
  if (!(await ask({ title: "Cameras’ clocks", about, fields: clocks.map(({ node }) => node), verb: "Save" }, save))) return;
  toast("Saved. The photos are being put in order");
  await onChanged();
}

function clockOf(camera) {
  const name = camera.Camera || "Unnamed camera";
  const unshifted = camera.FirstUnix + camera.UtcOffsetSeconds - camera.ShiftSeconds;
  const hint = `By the clocks of the place where it was taken (${spellOffset(camera.UtcOffsetSeconds)}).`;
  const when = field("First photo taken", "", readingOf(unshifted + camera.ShiftSeconds), { type: "datetime-local", step: 1, required: "", hint });
  const input = when.querySelector("input");
  const facts = muted();
  let shift = camera.ShiftSeconds;
  const say = () => (facts.textContent = dotted(counted(camera.Count, "photo"), shift ? `moved ${spellShift(shift)}` : "not shifted"));
  const set = (seconds) => ((shift = seconds), (input.value = readingOf(unshifted + shift)), say());
  input.oninput = () => input.value && ((shift = secondsOf(input.value) - unshifted), say());
  say();
  const picture = camera.Thumb && element("img", { class: "thumb", src: urlOf(camera.Thumb), alt: "Its first photo" });
  const steps = row(
    button("−1 hour", () => set(shift - 3600)),
    button("+1 hour", () => set(shift + 3600)),
    button("Reset", () => set(0), { kind: "quiet" }),
  );
  const others = camera.OtherShiftCount;
  const mixed = others > 0 && muted(`The correction differs for ${counted(others, "photo")}, as one that is moved here keeps its own. A change here replaces them all.`);
  const forAll = mixed && tick("Give them all this correction", "");
  const head = row(picture, element("div", { class: "grow" }, element("strong", {}, name), facts));
  return {
    camera,
    shift: () => shift,
    isForAll: () => forAll && forAll.control.checked,
    node: element("fieldset", { class: "fields boxed", "aria-label": name }, head, when, steps, mixed, forAll),
  };
}
