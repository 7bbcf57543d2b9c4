// The pictures that a scene of the tour or of a lesson may name.

import { apart, hidden, rotated, shuffled, together, wires } from "./block_pictures.js";
import { clouds } from "./cloud_pictures.js";
import { lifted, ownBlock, stretched } from "./column_pictures.js";
import { doubled } from "./cone_pictures.js";
import { anyPair, offLine, onLine, plainPoints, votes } from "./line_pictures.js";
import { product } from "./rotation_picture.js";

/** @type {Record<string, import("./board.js").TourPicture>} */
export const TOUR_PICTURES = {
  wires,
  hidden,
  rotated,
  clouds,
  apart,
  together,
  shuffled,
  plainPoints,
  onLine,
  offLine,
  anyPair,
  votes,
  lifted,
  stretched,
  ownBlock,
  doubled,
  product,
};
