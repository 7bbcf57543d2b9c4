// In a frame on another site, the browser withholds the cookie that protects uploads, and the
// server refuses every file. This says what to do instead.

import { element } from "../../drawing/web/dom.js";

/** @import { Mount } from "../../drawing/web/host.js" */

/** @type {Mount<{cookie: string}>} */
export function mount(root, { cookie }, { address, onAddress }) {
  if (parent === window || document.cookie.includes(`${cookie}=`)) return;
  const link = element("a", { target: "_blank" }, "Open this page in a tab of its own");
  const why = "Inside another site's page, the browser blocks uploads. ";
  root.append(element("p", { className: "upload-note" }, why, link, " to send a file."));
  const follow = () => {
    const url = address.urlWith({});
    url.searchParams.delete("embed");
    link.href = url;
  };
  onAddress(follow);
  follow();
}
