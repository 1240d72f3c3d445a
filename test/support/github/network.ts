import nock from 'nock';

/** Fails this process's requests to any host but loopback. Returns the way to undo that. */
export function blockOutsideTraffic() {
  if (!nock.isActive()) nock.activate();
  nock.disableNetConnect();
  nock.enableNetConnect(/^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/);
  return () => {
    nock.enableNetConnect();
    nock.restore();
  };
}
