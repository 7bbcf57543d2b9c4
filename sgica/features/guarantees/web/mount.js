// The proof, in the player.

import { DrawnStage } from "../../player/web/drawn_stage.js";
import { ScenePlayer } from "../../player/web/player.js";
import { chance } from "./chance_picture.js";
import { CheckList } from "./check.js";
import { majority, randomMatrices } from "./count_pictures.js";
import {
  largestOverlap,
  overlapOnCovariance,
  overlapOnMixing,
  supportAndCopies,
  threeRows,
  wholeMatrix,
} from "./overlap_pictures.js";
import { cleanPairs, ending, halfTest, handedOn, subtraction } from "./test_pictures.js";

/** @import { PlayerRecord } from "../../player/web/player.js" */
/** @import { CheckRecord } from "./check.js" */
/** @import { Proof } from "./evidence.js" */

const PROOF_PICTURES = {
  wholeMatrix,
  supportAndCopies,
  overlapOnMixing,
  overlapOnCovariance,
  largestOverlap,
  threeRows,
  majority,
  chance,
  randomMatrices,
  subtraction,
  cleanPairs,
  ending,
  halfTest,
  handedOn,
};

/** @type {import("../../player/web/scene_host.js").Widgets[string]} */
function mountProof(root, data, host) {
  /** @type {Proof} */
  const proof = { ...data.evidence, scene: host.scene(), answered: false };
  // Whatever the student has answered, the picture then shows what is right.
  const question = {
    solve() {
      proof.answered = true;
      return {};
    },
  };
  return new DrawnStage(root, data, host, {
    pictures: PROOF_PICTURES,
    tasks: { longer: question, verdict: question },
    extras: proof,
    enter: (scene) => Object.assign(proof, { scene, answered: false }),
  });
}

/** @type {import("../../../drawing/web/host.js").Mount<{player: PlayerRecord, check: CheckRecord | null}>} */
export function mount(root, data, host) {
  let { check } = data;
  // Turning to a scene costs no rerun, so the last one has to ask for it.
  const askIfLacking = () => {
    if (!check && list.root.isConnected) host.server?.send("check");
  };
  const player = new ScenePlayer(root, host, {
    proof: mountProof,
    check(place) {
      place.append(list.root);
      askIfLacking();
    },
  });
  const list = new CheckList(host, player);
  player.play(data.player);
  list.show(check);
  return (later) => {
    check = later.check;
    list.show(check);
    askIfLacking();
  };
}
