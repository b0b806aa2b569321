import { inferred, may, must, section, should } from '../harness/index.js';

/** An external SI Server owes no GapOverlap event (4.24). */
export const REPORTERS = ['ecrf', 'lvf', 'si-server'];
/** The others are judged on ElementState if they offer it. */
export const SI_SERVERS = ['si-server', 'external-si-server'];

const CLOCK = 'a hook that moves the clock';
const STATE = 'a hook that changes the state';
const NEWS = 'a hook that changes the state or publishes';
const sip = (clause: string): { source: string } => ({ source: `RFC 6665, ${clause}` });
const reporter = { profiles: REPORTERS };
const withThreshold = { ...reporter, assisted: "the target's threshold" };
const withClock = { ...reporter, assisted: CLOCK };

export const requirements = {
  ...section('3.6 Spatial Interface, and 4.24 SI Server', {
    'state.offered': must('An ECRF or LVF that the SI feeds can subscribe to emergency-ElementState.', {
      profiles: SI_SERVERS,
    }),
    'state.media-type': must(
      'The state has the type that Accept names: application/EmergencyCallData.ElementState+json.',
      sip('3.2.1'),
    ),
    // The draft names the package, but only the published i3 defines its body.
    'state.body': inferred(
      'The first notification names the element, and gives one of the seven states of the published i3.',
    ),
    'state.change': should('Every subscriber is notified of a change of state.', { ...sip('4.2.2'), assisted: STATE }),
    'state.current': must('A new subscriber is told the present state.', { ...sip('4.2.1.2'), assisted: STATE }),
  }),
  ...section('4.3.4 Coalescing Data and Gap/Overlap Processing', {
    'gap.offered': must('A permitted requester can subscribe to emergency-GapOverlap.', reporter),
    'gap.declined': must('A requester that is not permitted gets 603.', reporter),
    'gap.default-duration': must('A SUBSCRIBE with no Expires is taken to ask for 24 hours.', reporter),
    'gap.reasonable-duration': inferred('A request for 1 to 96 hours is granted an hour or more.', reporter),
    'gap.filter': must('A SUBSCRIBE may carry a filter (RFC 4661, 3), and is not refused for its type.', reporter),
    'gap.filter-taken': inferred('A filter that leaves nothing out is accepted.', reporter),
    // The draft allows a throttle, but names no mechanism and gives the event no parameters.
    'gap.throttle': inferred(
      'A SUBSCRIBE with max-rate (RFC 6446, 5) is accepted, even if the rate is ignored.',
      reporter,
    ),
    'gap.no-forking': must('One SUBSCRIBE makes one subscription, with one notifier.', reporter),
    'gap.reported': must('A gap above the threshold is reported when the data makes it.', reporter),
    'overlap.reported': must('An overlap above the threshold is reported when the data makes it.', reporter),
    'gap.to-all': must('A report goes to all subscribers.', reporter),
    'gap.only-flaws': must('Boundaries that meet exactly are not reported.', reporter),
    'threshold.above': must(
      'The threshold is in square metres, and what is a little larger is reported.',
      withThreshold,
    ),
    'threshold.below': must('A gap or an overlap below the threshold is not reported.', withThreshold),
    'report.media-type': must('A report has the type application/EmergencyCallData.GapOverlap+json.', reporter),
    'report.agencies': must('A report names each agency that has the gap or overlap, so at least two.', reporter),
    'report.layers': must('The reports name each layer that has the gap or overlap, and no other.', reporter),
    'report.gap': must('The member gap is the boolean true for a gap, and false for an overlap.', reporter),
    'report.area': must('The member area is the GML polygon of the gap or overlap.', reporter),
    'report.present': must('A gap that exists now has no dateTime, or none in the future.', reporter),
    'report.future': must(
      'A gap or an overlap that an effective or expiry time will make is reported with that time.',
      reporter,
    ),
    'repeat.daily': must('A report is repeated at least every 24 hours while its cause remains.', withClock),
    'repeat.until-mended': must('The repeats stop once the gap is closed, or is below the threshold.', withClock),
    'gap.throttling': may('The notifier limits the rate of its notifications.', {
      ...reporter,
      unreachable: 'The text sets no rate, so any will do.',
    }),
  }),
  ...section('SIP event notification', {
    'sip.response': must("A 2xx repeats the request's Via, From, Call-ID and CSeq, and adds a To tag and a Contact.", {
      source: 'RFC 3261, 8.2.6.2 and 12.1.1',
    }),
    'sip.no-202': must('A SUBSCRIBE is never answered with 202.', sip('8.3.1')),
    'sip.expires': must(
      'A 2xx has an Expires that is no longer than the one asked for, and a 423 has Min-Expires.',
      sip('3.1.1, 4.2.1.1 and 4.2.1.4'),
    ),
    'sip.first-notify': must('A NOTIFY follows at once when a subscription is accepted.', sip('4.2.1.2 and 4.2.2')),
    'sip.notify-dialog': must(
      "A NOTIFY has the dialog's tags, the event's exact name and a rising CSeq. The first has a Contact.",
      sip('3.2.1, 4.4.1 and 8.2.1; RFC 3261, 8.1.1.8 and 12.2.1.1'),
    ),
    'sip.notify-state': must(
      'A NOTIFY gives the state of the subscription and, until it ends, a time left that is no longer than was granted.',
      sip('4.2.2'),
    ),
    'sip.refresh': must('A refresh is accepted, and is followed by a NOTIFY.', sip('4.2.1.2 and 4.2.1.4')),
    'sip.refresh-extends': must('A refresh sets a new time of expiry.', { ...sip('4.2.1.4'), assisted: CLOCK }),
    'sip.unsubscribe': must(
      'Expires 0 ends a subscription, with a last NOTIFY that says so.',
      sip('4.1.2.3 and 4.2.1.4'),
    ),
    'sip.fetch': must('A new SUBSCRIBE with Expires 0 gets a NOTIFY with the state terminated.', sip('4.4.3')),
    'sip.ended': must('A subscription that was ended gets no more notifications.', {
      ...sip('4.4.1'),
      assisted: NEWS,
    }),
    'sip.rejected': must('A subscription is removed when its NOTIFY is answered with 481.', {
      ...sip('4.2.2'),
      assisted: NEWS,
    }),
    'sip.expired': must('A subscription that is not refreshed in time is removed.', {
      ...sip('4.2.1.4'),
      assisted: 'a hook that moves the clock, and changes the state or publishes',
    }),
    'sip.timeout-notify': should('A subscription that expires gets a last NOTIFY with the reason timeout.', {
      ...sip('4.2.1.4'),
      assisted: `${CLOCK}, unless the target grants a few seconds`,
    }),
    'sip.unknown-event': should('A SUBSCRIBE to an unknown event gets 489.', sip('4.2.1.1')),
    'sip.compact': must('Header names are read in their compact form, and in any case.', {
      source: 'RFC 3261, 7.3.1 and 7.3.3',
    }),
  }),
};
