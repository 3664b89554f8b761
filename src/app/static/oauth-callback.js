// The portal sends the sign-in window here. The Maps SDK, in the page that opened it, listens for these events.
const [type, detail] = location.hash
  ? ['arcgis:auth:hash', location.hash]
  : ['arcgis:auth:location:search', location.search];
window.opener?.dispatchEvent(new CustomEvent(type, { detail }));
window.close();
