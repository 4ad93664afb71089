// The words of headers and labels in English, Russian, Spanish, German, French, Portuguese, Italian and Indonesian,
// with the commonest Vietnamese ones. A header is understood through the notions that its words stand for, so
// "Crash cost per day" and "Coût d'accélération par jour" need no entries of their own.
import { containing, exactly, says } from './words';

const NOTIONS = {
  task: `task*, activit*, act, job*, work item, operation*, step, item, задач*, работ, работа, работы, действи*,
    операци*, этап*, мероприяти*, activid*, tarea*, vorgang, vorgangs*, vorgänge, aufgabe*, aktivit*, tätigkeit*,
    arbeitspaket*, tâche*, atividade*, tarefa*, attività, compit*, kegiatan, aktifitas, pekerjaan, tugas, công việc`,
  id: `id, uid, code, key, identif*, label, symbol*, ref, letter, taskid, код*, шифр*, ид, идентификатор*, обозначение,
    código, clave, símbolo, kennung, kürzel, repère, codice, sigla, kode, simbol, mã, ký hiệu`,
  serial: `nr, no, n, num, number, row, line, sn, sl, sr, номер, п п, número, nro, *nummer, vorgangsnr, pos, nomor, stt`,
  name: `name*, title, descr*, desc, summary, названи*, наименовани*, описани*, содержани*, имя, nombre, título, *name,
    *bezeichnung, *beschreibung, nom, libellé, désignation, intitulé, nome, nama, uraian, deskripsi, tên`,
  duration: `durat*, dur, длительност*, продолжительност*, duraci*, *dauer, durée*, duraç*, durasi, thời gian`,
  time: `time, times, length, estimate*, время, времени, срок*, оценка, tiempo*, plazo, *zeit, temps, délai, tempo, prazo,
    waktu, lama`,
  predecessor: `pred, preds, prede*, predic*sor*, preced*, prereq*, pre req*, depend*, deps, after, follows, previous, prior,
    blocked by, requires, предшеств*, предыдущ*, предш, зависи*, после, опирается, anteces*, anteced*, anteri*,
    prerreq*, requisito*, previa*, *vorgänger*, vorgaenger*, abhängig*, voraussetzung*, préalable*, dipend*,
    pendahulu*, *dahului, sebelum*, prasyarat, ketergantungan, trước`,
  successor: `succ, succes*, succeed*, followers, followed by, following, next, blocks, precedes, последующ*,
    последовател*, следующ*, suces*, siguiente*, posteri*, nachfolger*, suivant*, seguinte*, pengikut*, penerus,
    sesudah*, selanjutnya, berikut*`,
  kind: 'type, relation*, тип, связь, tipo, relación, typ, art, anordnungsbeziehung, jenis, tipe, hubungan',
  lag: `lag, lags, задержка, запаздывание, лаг, desfase, posposición, zeitabstand, décalage, defasagem, latência,
    ritardo, jeda`,
  optimistic: 'optimis*, opt, best, оптимист*, otimist*, ottimis*',
  likely: `likely, probab*, realist*, *вероятн*, реалист*, *wahrscheinlich*, provável, mungkin, realis`,
  pessimistic: 'pessimis*, pess, worst, пессимист*, pesimis*',
  normal: `normal*, regular, standard, original, planned, expected, mean, нормальн*, обычн*, планов*, ожидаем*,
    esperad*, prévue`,
  crash: `crash*, expedit*, accel*, rush, compress*, ускор*, срочн*, сжат*, форсир*, aceler*, quiebre, intensiv*,
    urgen*, comprim*, límite, beschleunig*, *percepat*, cepat`,
  least: 'min, minim*, shortest, мин, минимальн*, mindest*, kürzeste*',
  most: 'max, maxim*, longest, макс, максимальн*, höchst*, massim*, maks*',
  reduction: `reduc*, shorten*, saved, saving*, crashable, сокращ*, *kürzung*, reduç*, riduzion*, pengurangan`,
  extra: `extra*, additional, added, increase, дополнительн*, прирост, adicional*, mehr*, zusatz*, surcoût*,
    supplément*, aggiuntiv*, tambahan`,
  slope: `slope, gradient, marginal, наклон*, удельн*, pendiente, *steigung, pente, pendenza`,
  cost: `cost*, budget, price, стоимост*, затрат*, цена, расход*, бюджет, presupuesto, *kosten*, *coût*, prix, custo*,
    orçamento, biaya, harga, anggaran, chi phí`,
  per: 'per, daily, weekly, unit, за, на, por, diario, pro, je, par, al, giornaliero, harian',
  resource: `resource*, res, crew*, worker*, labour*, labor*, manpower, men, people, persons, staff, personnel,
    equipment, ресурс*, рабочи*, работник*, исполнител*, бригад*, численность, человек, чел, recurso*, trabajador*,
    obrero*, operario*, cuadrilla*, personal, personas, ressource*, *arbeiter, arbeitskräfte, personen, ouvrier*,
    effectif*, équipe*, trabalhador*, pessoas, mão de obra, mano de obra, risors*, operai, sumber daya, tenaga, pekerja`,
  units: `units, quantity, qty, count, amount, количество, кол во, cantidad, unidades, anzahl, menge, quantité,
    quantidade, quantità, jumlah`,
  capacity: `capacit*, availab*, limit, max units, доступн*, наличи*, лимит, мощность, макс единиц, capacidad*, disponib*,
    disponív*, kapazität*, verfügbar*, max einheiten, kapasitas, tersedia, ketersediaan`,
  renewable: 'renewable, возобновляем*, renovable, erneuerbar, renouvelable, renovável, rinnovabile, terbarukan',
  start: `start*, begin*, from, tail, initial, начал*, от, из, inici*, comienzo, desde, origen, anfang*, von, début,
    inizi*, mulai, awal, dari`,
  finish: `finish*, end, ending, to, head, final*, окончани*, конец, конечн*, завершени*, до, fin, hasta, destino, ende,
    end*termin, enddatum, endknoten, bis, fim, término, fine, selesai, akhir, ke`,
  event:
    'event, node, vertex, событи*, узел, вершина, evento, nodo, suceso, *knoten, *ereignis, noeud, nœud, nó, simpul',
  date: 'date, дата, fecha, *datum, data, tanggal',
  level: 'level, indent, уровень, nivel, *ebene, niveau, livello, tingkat',
  outline: `wbs, outline, сдр, иср, структур*, edt, esquema, psp*, gliederung*, hiérarchique, eap, tópicos, struttura`,
  parent: 'parent, родител*, padre, übergeordnet*, sammelvorgang, pai, induk',
  release: 'release, not before, no earlier than, не ранее, не раньше, no antes, nicht vor, pas avant, não antes',
  deadline: `deadline, due, no later than, крайний срок, дедлайн, fecha límite, stichtag, frist, échéance, date limite,
    data limite, scadenza, tenggat, batas waktu`,
  priority: 'priorit*, приоритет*, prioridad*',
  site: 'site, площадка, sitio, standort, chantier, canteiro, cantiere, lokasi',
  mode: 'mode, option, alternative, вариант, modo, opción, alternativa, modus, variante, opção, opzione, opsi',
  /** Columns that a planning tool computes or that are for people only. */
  aside: `float, slack, early, earliest, late, latest, es, ef, ls, lf, actual, remaining, baseline, percent, progress,
    variance, deviation, critical, status, note*, comment*, remark*, indirect, резерв*, ранн*, поздн*, фактическ*,
    оставш*, дисперси*, критическ*, статус, примечани*, комментари*, holgura, tempran*, tardí*, real, restante,
    varianza, crític*, *puffer*, frühest*, spätest*, ist, varianz, kritisch, bemerkung*, notiz*, marge, tôt, tard,
    réel*, critique, folga, cedo, tarde, scorrimento, effettiv*, aktual, sisa, kritis, catatan`,
};

export type Notion = keyof typeof NOTIONS;

export const NOTION_PATTERNS: [Notion, RegExp][] = Object.entries(NOTIONS).map(([notion, vocabulary]) => [
  notion as Notion,
  containing(vocabulary),
]);

/** What stands in a cell that has nothing to say. Mere punctuation, such as a dash, has no words. */
const NOTHING = exactly(`, none, nil, null, nan, NaN, na, n a, no, nothing, нет, отсутству*, ningun*, nada,
  no tiene, kein*, aucun*, néant, rien, nenhum*, não, nessun*, tidak ada, không`);

/** A blank, a dash or "n/a"; not a failed formula such as `#N/A`, and not a question mark. */
export const saysNothing = (text: string): boolean => text === '' || (!/[#?\d]/.test(text) && says(text, NOTHING));

/** What stands for the two ends of the project in a column of links. */
export const PROJECT_END: RegExp = exactly(`0, 0 0, start, begin, end, finish, начало, конец, inicio, fin, anfang, ende,
  début, fim, inizio, fine, mulai, selesai`);

export const TOTAL: RegExp = exactly(`total, totals, totale, grand total, sub total, subtotal, sum, project total,
  total cost*, total duration, total time, project duration, total project duration, total project cost*,
  total project time, total days, total weeks, project length, project cost, duración total, costo total, coste total,
  durée totale, coût total, duração total, custo total, durata totale, costo totale, total biaya, projektdauer,
  zwischensumme, sous total, общая стоимость, общая продолжительность, total general, total geral, итог, итого, всего,
  сумма, suma, summe, gesamt, gesamtsumme, gesamtkosten, gesamtdauer, insgesamt, somme, soma, jumlah`);

export const CRITICAL_PATH: RegExp = exactly(`critical path*, критический путь, ruta crítica, camino crítico,
  kritischer pfad, kritischer weg, chemin critique, caminho crítico, percorso critico, jalur kritis, lintasan kritis`);

/** What stands in place of a shortest time for a task that has none. */
export const CANNOT: RegExp = containing(`cannot, can t, not possible, impossible, no crash*, not crash*, нельзя,
  no se puede, nicht möglich, não pode, non possibile, tidak bisa, tidak dapat`);

export const INDIRECT_COST: RegExp =
  containing(`indirect cost*, overhead cost*, косвенные, накладные, costo* indirecto*,
  gemeinkosten, indirekte kosten, coût* indirect*, custo* indireto*, costi indiretti, biaya tidak langsung`);

export const MILESTONE: RegExp = exactly('milestone, веха, hito, meilenstein, jalon, marco, cardine, tonggak');

export const AND: RegExp = exactly('and, и, y, und, et, e, dan');

export const YES: RegExp = exactly('yes, y, true, 1, x, да, sí, ja, oui, sim, ya');

export const NO: RegExp = exactly('no, n, false, 0, нет, nein, non, não, tidak');

export const UNIT: RegExp = containing('unit, units, uom, ед, единиц*, unidad*, *einheit, unité, unità, satuan');

/** What may stand before an id in a list of links, as in "after task 3". */
export const BEFORE_ID: RegExp = exactly('after, task, tasks, activity, activities, step, steps');
