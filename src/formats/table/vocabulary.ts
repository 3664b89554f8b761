/** Names as `HeaderName.cores` spells them. */
export interface Vocabulary {
  /** Names that say what the column is. */
  sure: RegExp;
  /** One word of a longer name, such as the lat of stop_lat. */
  word?: RegExp;
  /** Names that often mean something else. */
  loose?: RegExp;
}

const anyOf = (...names: string[]): RegExp => new RegExp(`^(${names.join(' ').split(' ').join('|')})$`, 'u');
const NUMBERED = '(id|identifier|no|nr|num|number|nummer|ref|key|code|name|label|fid|uuid)?';
const numbered = (names: string): string => `(id|no|num|cod)?(${names.split(' ').join('|')})${NUMBERED}`;

const LON = anyOf(
  'lond? long lng longi(tu?)? longitude?s? longitudine lo?ngt?d? lae?ngen?grad (geo(gr|grafische|graphische))?lae?nge lengtegraad',
  'lengdegrad laengdegrad pituusaste dlugosc(geograficzna)? (zemepisna)?delka boylam долгота 经度 經度 経度 경도',
);
const LAT = anyOf(
  'latd? lati(tu?)? latt?itude?s? latitudine breitengrad (geo(gr|grafische|graphische))?breite breedtegraad breddegrad',
  'leveysaste szerokosc(geograficzna)? (zemepisna)?sirka enlem широта 纬度 緯度 위도',
);
const TIME = anyOf(
  'time timestamp datetime dateandtime tstamp tmstmp tst ts epoch(time)? utc gpst when recordedat(time)? (fix|act|event)(date)?time',
  'zeit uhrzeit zeitstempel zeitpunkt datum(uhr)?zeit heure horodatage dateheure hora fecha(y)?hora datahora ora dataora',
  'orario tijd tijdstip tid tidpunkt tidspunkt aika aikaleima czas cas saat время датавремя 时间 時間 時刻 日時 시간',
);
const DATE = anyOf(
  'date datum fecha data dato dia jour paiva(maara)? pvm tarih дата 日期 日付 날짜 (service|operating)(day|date)',
);
const ODOMETER = anyOf(
  'odometers? odometer(reading|value) odo odom odomet odomete odometre odometro odometry mileage milage kilometerstand kmstand kilometrage kilometraje tachostand',
  'compteur quilometragem hodometro contachilometri wegzahler przebieg пробег одометр 里程 走行距離 ticks pulses impulse',
);

export const VOCABULARY = {
  lon: { sure: LON, word: LON, loose: anyOf('(utm|map|proj)?(x|e|east|easting|rechtswert|ostwert|este)(utm)? xcoord') },
  lat: {
    sure: LAT,
    word: LAT,
    loose: anyOf('(utm|map|proj)?(y|n|north|northing|hochwert|nordwert|norte)(utm)? ycoord'),
  },
  position: {
    sure: anyOf('wkt(geom)? (the)?geom geometry shape position location point coords? coordinates? gps koordinaten'),
    loose: anyOf('lat(itude)?(lon|long|lng|longitude) (lon|long|lng|longitude)lat(itude)? coordonnees coordenadas'),
  },
  time: {
    sure: TIME,
    word: TIME,
    loose: anyOf('t dt secs? seconds?(pastmidnight|sincemidnight|ofday)? elapsed millis temps tiempo tempo sekunden'),
  },
  date: { sure: anyOf(DATE.source.slice(2, -2), 'opddate betriebstag'), word: DATE, loose: anyOf('day tag') },
  gpsWeek: { sure: anyOf('week(no|number|num)? gwk wn wnc semaine(gp)? woche semana') },
  secondOfWeek: {
    sure: anyOf('i?tow sow gms (seconds?|secs?|time)(of|in)week weeksec(onds?)? seconde(gp)?s? wochensekunden?'),
    loose: anyOf('secs? seconds? time gpst sekunden? segundos?'),
  },
  odometer: {
    sure: anyOf(
      ODOMETER.source.slice(2, -2),
      'met(er|re)s (wheel|can|obd|tacho)(speed|velocity|distance) radgeschwindigkeit vss',
      '(high(res|resolution))?totalvehicledistance (ecu|ecm|can|obd|tacho)(distance|km|miles)',
    ),
    word: anyOf(
      ODOMETER.source.slice(2, -2),
      'wheel encoder (obd|gps|can|ecu|total|vehicle)?odometer(meters|metres|km|miles)?',
    ),
    loose: anyOf(
      '(total|cum|cumulative|trip|delta|step)?(dist|distance|distanz|distancia|distanza|strecke|weg|afstand)(travell?ed|total|delta|increment|step)?',
      'km kilomet(er|re)s? miles feet increments? delta counter counts?',
    ),
  },
  height: {
    sure: anyOf('(height|alt|altitude|ele|elev|elevation)(a?msl)? hoe?he altitud altura hoogte quota высота 海拔 高度'),
    loose: anyOf('z'),
  },
  speed: {
    sure: anyOf(
      '(ground)?speed spd velocity vel sog geschwindigkeit vitesse velocidade? velocita snelheid hastighet predkosc скорость 速度',
    ),
    loose: anyOf('v linearx'),
  },
  heading: {
    sure: anyOf('heading bearing course cog azimuth? hdg kurs cap rumbo курс'),
    loose: anyOf('direction dir angle richtung'),
  },
  satellites: {
    sure: anyOf('(n|num|no|nb|numberof)?(sats?|satellites?|satelliten|satelites|svs?)(used|count|inuse)?'),
  },
  hdop: { sure: anyOf('hdop(max)?') },
  accuracy: {
    sure: anyOf(
      '(est|estimated)?(h|hor|horiz|horizontal)?(accuracy|genauigkeit|precision|precisao|nauwkeurigheid) accuracyh(orizontal)?',
      '(h|hor|horiz|horizontal)(acc|rms|error|uncertainty) eph e?hpe epe точность 精度',
    ),
    loose: anyOf('acc'),
  },
  yawRate: {
    sure: anyOf(
      '(yaw(rate|speed|velocity)|(turn|heading)rate|rateofturn|gierrate|giergeschwindigkeit|vitesselacet)((rad|deg|d)?(per|p)?(s|sec)?)',
    ),
    loose: anyOf('(gyro?|gyroscope|angular(velocity|rate)?|omega)z((rad|deg|d)?(per|p)?(s|sec)?)'),
  },
  fix: {
    sure: anyOf('valid(ity)? (has)?fix(type|quality|status|mode|valid)? gps(status|quality|valid)'),
    loose: anyOf('status quality mode'),
  },
  beacon: { sure: anyOf(numbered('beacon bake balise baliza checkpoint detector transponder')) },
  id: {
    sure: anyOf(numbered('beacon bake balise baliza checkpoint detector transponder')),
    loose: anyOf(numbered('stop station site tag marker'), 'id name code label'),
  },
  trip: {
    sure: anyOf(
      numbered('trip journey ride trajectory traj trace fahrt trajet viaje viagem viaggio rit tur рейс'),
      'eventnotrip (track|run|session|drive)(id|no|fid|name) tripid(performed)? (dated)?vehiclejourney(ref|id) triptripid',
    ),
  },
  vehicle: {
    sure: anyOf(
      numbered(
        'vehicle veh bus car taxi truck tram device tracker asset fahrzeug wagen vehicule vehiculo veiculo veicolo voertuig fordon pojazd',
      ),
      '(vehicle){2}(id|label) 车牌号?码? 车辆(编号|id) 車両(番号|id) 차량번호 mmsi vehicletag equipment(id|no|number)',
      'vid vin imei (unit|fleet)(id|no|number|name) (licen[cs]e|number)?plate registration kfz kennzeichen matricula placa immatriculation',
    ),
    loose: anyOf('(driver|user)id id'),
  },
  line: {
    sure: anyOf(numbered('shape pattern route rte line linie ligne linea linha variant road link'), 'origfid'),
    loose: anyOf(numbered('direction dir')),
  },
  sequence: { sure: anyOf('(shape|vertex|path)?(seq|sequence|order|index)(no|nr|num|number)? reihenfolge') },
  year: { sure: anyOf('year yyyy yr jahr annee ano anno') },
  month: { sure: anyOf('month mon monat mois mes mese') },
  day: { sure: anyOf('day tag jour dia giorno') },
  dayOfYear: { sure: anyOf('doy dayofyear yday julianday jday') },
  hour: { sure: anyOf('hours? hh hr stunde heure hora ora') },
  minute: { sure: anyOf('minutes? min minuto') },
  second: { sure: anyOf('seconds? sec ss sekunde seconde segundo secondo') },
  millisecond: { sure: anyOf('ms msec millis milliseconds?') },
  nanosecond: { sure: anyOf('nsecs? nanos nanosec(onds?)?') },
  signal: { sure: anyOf('pid (signal|parameter|channel|sensor|variable|diagnostic|metric)(name)? name key') },
  value: { sure: anyOf('(physical|phys|signal)?value val data wert valeur valor') },
  unit: { sure: anyOf('units? uom einheit unite unidad') },
  zone: {
    sure: anyOf('time?zone(name|id)? tz zeitzone (utc|gmt|tz|time?zone)(offset|ofst)(hours?|h|min(ute)?s?|seconds?)?'),
  },
} satisfies Record<string, Vocabulary>;

export type Meaning = keyof typeof VOCABULARY;

/** Words that make a column something about the quantity, such as lat_error, and not the quantity itself. */
export const ABOUT = anyOf(
  'err error acc accel acceleration accuracy std stdev sd sigma var variance cov offset diff zone tz limit max min',
  'ref dir hemisphere indicator valid flag type status source unit units angle steering duration travel dwell to since factor scale',
  'fuel temp temperature pressure chair base slip torque radius diameter size',
);

/** Words of a second-best time or place: when it was sent or planned, and not when it was measured. */
export const SECOND_BEST = anyOf(
  'local server received receive created inserted updated edit edited creation upload scheduled sched planned start end',
  'next prev previous origin destination arrival departure expected aimed',
  'logging recv insert ingest(ion|ed)? servidor serveur envio recepcion recebimento empfang.* 接收.* 入库.* 服务器.*',
  'header feed poll polled scraped? download(ed)? retrieved batch sync(ed)? fetch fetched stop station depot target dest home pickup dropoff',
);
