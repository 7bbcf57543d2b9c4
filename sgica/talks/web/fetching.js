// The pictures of a talk in the app. They are fetched one at a time, from the scene on show onwards.

/** @import { Server } from "../../drawing/web/host.js" */
/** @import { Talk } from "../../drawing/web/my_talk.js" */
/** @import { Exhibit, PlayerScene } from "../../features/player/web/player.js" */
/** @import { Staging } from "./record.js" */

const RETRY_AFTER = 5000; // milliseconds, in case the server was only away

export class FetchedStaging {
  /** @type {Staging["staged"]} */
  staged = Object.create(null);
  /** @type {Staging["exhibits"]} */
  exhibits = {};
  /** @type {Map<string, number>} when the fetching of a link last failed */
  failures = new Map();
  fetching = false;

  /** @param {Server} server @param {string} route @param {() => void} onFetched */
  constructor(server, route, onFetched) {
    this.server = server;
    this.route = route;
    this.onFetched = onFetched;
  }

  /** `onFetched` should call this again. @param {Talk} talk @param {number} place  of the scene on show */
  fetchFor({ scenes }, place) {
    const links = [...scenes.slice(place), ...scenes.slice(0, place)].map(({ link }) => link);
    const failedAt = this.failures.get(links[0]) ?? Infinity;
    const isDue = performance.now() - failedAt > RETRY_AFTER;
    const link = isDue ? links[0] : links.find((each) => !this.staged[each]);
    if (link === undefined || this.fetching) return;
    this.fetching = true;
    this.failures.delete(link);
    const keep = (/** @type {{scene: PlayerScene, exhibit: Exhibit}} */ { scene, exhibit }) => {
      this.staged[link] = scene;
      this.exhibits[scene.shows] ??= exhibit;
    };
    this.server.follow(`${this.route}?${new URLSearchParams({ link })}`, keep, (problem) => {
      this.fetching = false;
      if (problem) {
        this.staged[link] = { problem };
        this.failures.set(link, performance.now());
      }
      this.onFetched();
    });
  }
}
