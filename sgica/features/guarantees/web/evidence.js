// What the proof's pictures are given. Python has made every judgement: see proof.py.

/** @import { PlayerScene } from "../../player/web/player.js" */
/** @import { Facts } from "../../stage/web/recording/facts.js" */
/** @import { Scene } from "../../stage/web/scene/scene.js" */

/**
 * @typedef {object} StrayPlane  As `Strays` in strays.py.
 * @property {number[]} pair
 * @property {number} source
 * @property {[number, number][]} points
 * @property {number[]} own
 * @property {number[]} outside
 * @property {number[]} crowd
 * @property {[number, number]} slopes
 *
 * @typedef {object} FirstAttempt  Of the real solver, on the rows of the support.
 * @property {number[]} pair
 * @property {number[]} column  â
 * @property {number[][]} block
 * @property {number} before  the block's nonzeros above the diagonal
 * @property {number} after
 *
 * @typedef {object} SceneKeys  Those that a scene of proof.toml may have.
 * @property {number=} spoilers  how many of the three rows have had their turn
 * @property {number=} strays  an h to suppose
 * @property {number=} small  a number of small entries to suppose
 * @property {string=} note  a computed label
 * @property {string=} plane
 * @property {string=} attempt
 * @property {string=} test
 *
 * @typedef {object} Proof
 * @property {PlayerScene & SceneKeys} scene
 * @property {boolean} answered  the scene's question
 * @property {number} source  j
 * @property {number[]} support  I
 * @property {number[]} rows  those of the close-up
 * @property {number[][]} overlapSets  C(j, i), for each row i
 * @property {{row: number, copies: number[]}[]} spoilers  i₁, i₂ and i
 * @property {number} m
 * @property {Record<string, StrayPlane>} planes
 * @property {{title: string, sizes: number[], needs: number[], holds: boolean[]}[]} random
 * @property {Record<string, FirstAttempt>} attempts
 * @property {Record<string, {columns: number[][], right: boolean[], d: number}>} endings  by test
 *
 * @typedef {(scene: Scene, facts: Facts, proof: Proof) => void} ProofPicture
 */

/** A label that must be read from the back row. */
export const LARGE_LABEL = { size: 1.1, bold: true };
