import { NoticeLog } from '../../src/pipeline/notice-log';

function mergeNotices(notices) {
  const log = new NoticeLog();
  notices.forEach(log.notify);
  log.flush();
  return log.notices;
}

const notice = (tripId, message = 'The odometer stuck.', code = 'stuck') => ({
  level: 'warning' as const,
  code,
  message,
  tripId,
});

describe('merging notices', () => {
  it('says once what a thousand trips say', () => {
    const merged = mergeNotices(Array.from({ length: 1000 }, (_, trip) => notice(`t${trip}`, `Stuck for ${trip} s.`)));
    expect(merged).toMatchObject([notice('t0', 'Stuck for 0 s. (Likewise for 999 more trips: t1, t2, t3, ….)')]);
  });

  it('keeps a few different messages, and everything said of one trip', () => {
    const few = [notice('a', 'One.'), notice('b', 'Two.'), notice('a', 'Other.', 'gap')];
    const ofOne = ['1', '2', '3', '4', '5'].map((text) => notice('a', text));
    expect([mergeNotices(few), mergeNotices(ofOne)]).toEqual([few, ofOne]);
  });

  it('drops exact repeats', () => {
    expect(mergeNotices([notice('a'), notice('a')])).toEqual([notice('a')]);
  });
});

it('passes on the notices of a stage that fails, and none twice', async () => {
  const heard = [];
  const log = new NoticeLog((one) => heard.push(one));
  const stage = async () => {
    log.notify(notice('a'));
    throw new Error('failed');
  };
  await expect(log.during(stage)).rejects.toThrow('failed');
  await expect(log.during(stage)).rejects.toThrow('failed');
  expect(heard).toEqual([notice('a')]);
});
