import { storedSignal } from "./storedSignal";

export const soundOn = storedSignal("sound", true);

const PITCHES_HZ = [660, 880, 1100];
const TONE_SECONDS = 0.16;

let audio: AudioContext | undefined;

/** Browsers let a page sound only after a tap has asked for it. */
export function allowSound() {
  addEventListener("click", () => {
    // Otherwise an iPhone's silent switch mutes the chime.
    const { audioSession } = navigator as { audioSession?: { type: string } };
    if (audioSession) audioSession.type = soundOn.peek() ? "playback" : "auto";
    audio ??= new AudioContext();
    audio.resume().catch(() => {});
  });
}

export function chime() {
  navigator.vibrate?.([250, 100, 250]);
  if (!soundOn.peek() || audio?.state !== "running") return;
  for (const [index, frequency] of PITCHES_HZ.entries()) {
    const start = audio.currentTime + index * TONE_SECONDS;
    const tone = new OscillatorNode(audio, { frequency, type: "triangle" });
    tone.connect(new GainNode(audio, { gain: 0.5 })).connect(audio.destination);
    tone.start(start);
    tone.stop(start + TONE_SECONDS);
  }
}
