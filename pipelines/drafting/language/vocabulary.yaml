# What drafting knows of catalogue language. A workspace adds its own words in `catalogs_raw/words.yaml`.
# Case and accents do not matter. `*` stands for an ending, and compounds are split into the words listed here.
# Each list runs: English; Italian; German; French; Spanish; Portuguese; Turkish; Russian; Polish; Czech; Dutch;
# Chinese; Japanese; Korean.
words:
  # Quantities
  torque: >-
    torque*, torq, trq; coppia, coppie, torcent*; drehmoment*, moment, momente, momenten; couple, couples;
    par, pares, momento, momentos, torsor; binário, conjugado; momenti, tork*; момент*, крутящ*, вращающ*;
    momentu, momenty; točiv*, krouticí; koppel*, draaimoment*; 扭矩, 转矩, 力矩, 扭力; トルク; 토크
  power: >-
    power, powers, horsepower; potenz*, pot; leistung*; puissance*; potencia*; potência*; güç*, gücü; мощн*, мощность*;
    moc, mocy; výkon*, příkon*; vermogen*; 功率; 動力, 容量; 동력, 용량
  speed: >-
    speed*, revolutions; velocità, giri; drehzahl*; vitesse*; velocidad*, revoluciones; rotação, rotações, velocidade*;
    devir*, devri, hız*; частота вращения, скорост*, оборот*; prędkoś*, obrot*; otáčk*, otáček; toerental*; 转速, 速度;
    回転速度, 回転数; 회전수, 회전속도, 속도
  ratio: >-
    ratio, ratios, reduction*; rapport*, riduzion*; übersetzung*, untersetzung*; réduction*; relación, relaciones,
    reducción; redução, reduções, relação; çevrim*, tahvil*, oranı, oran; передаточн*, передат; przełożeni*; převod,
    převodový, poměr; overbrenging*, verhouding*, reductie*, vertraging*; 速比, 传动比; 減速比; 감속비, 기어비
  service_factor: >-
    service factor*, safety factor, application factor*, operating factor*; fattore di servizio; betriebsfaktor*,
    anwendungsfaktor*; facteur de service; factor de servicio; fator de serviço; servis faktör*; сервис фактор*,
    коэффициент эксплуатации; współczynnik pracy; provozní faktor*, servisní faktor*, provozní součinitel*;
    bedrijfsfactor*, servicefactor*; 使用系数, 服务系数, 工况系数; サービスファクタ, 使用係数, 負荷係数; 서비스 팩터, 서비스 계수
  radial: >-
    radial*, overhung, OHL, O H L, O loads; querkraft, querkräfte; radiaux; radiais; radyal, rad yük; радиальн*, консольн*;
    promieniow*; radiáln*; radiaal, radiale; 径向; ラジアル, オーバーハング; 반경방향, 레이디얼
  axial: >-
    axial*, thrust; assial*; axiaux; axiais; eksenel; осев*; osiow*; axiáln*; axiaal; 轴向; スラスト, アキシアル; 축방향, 스러스트
  efficiency: >-
    efficienc*, eff; rendiment*; wirkungsgrad*; rendement*; rendimiento, eficiencia; verim*; кпд; sprawnoś*; účinnost*;
    效率; 効率; 효율
  mass: >-
    weight*, mass, wt; peso, pesi, massa; gewicht*; poids, masse; masa, pesos; ağırlık*; масса, вес; ciężar, waga; hmotnost;
    重量, 质量; 質量; 중량, 무게, 질량
  inertia: >-
    inertia*; inerzia; trägheit*; inertie; inercia; atalet; инерци*; bezwładnoś*; setrvačnost*; traagheid*; 惯量; 慣性; 관성
  stages: >-
    stage, stages, train*; stadi, stadio; stufe*, stufig; étage*; etapa*; estágio*; kademe*; ступен*; stopni*; stupň*;
    trap, trappen, traps; 级数; 段数; 단수
  backlash: >-
    backlash; gioco; verdrehspiel, spiel, flankenspiel; jeu; juego, holgura; folga; boşluk; люфт; luz; vůle; speling;
    背隙, 回程间隙; バックラッシ; 백래시
  stiffness: >-
    stiffness, rigidity; rigidezza, rigidità; steifigkeit; rigidité; rigidez; rijitlik; жесткост*; sztywnoś*; tuhost;
    stijfheid; 刚性, 刚度; 剛性; 강성
  life: >-
    life, lifetime; durata; lebensdauer; durée de vie; vida; ömür*; ресурс, срок службы; trwałoś*; životnost; levensduur;
    寿命; 수명
  noise: noise, sound; rumor*; geräusch*; bruit; ruido; gürültü; шум*; hałas; hluk*; geluid*; 噪音, 噪声; 騒音; 소음
  temperature: >-
    temperature*, ambient*; temperatur*, umgebung*; ambiante; sıcaklı*; температур*; otoczenia; teplot*; omgeving*; 温度; 온도
  length: >-
    length*, diameter*, dia, width, height, centre distance, center distance; lunghezza, diametro, interasse; länge, durchmesser,
    achsabstand; longueur, diamètre, entraxe; longitud; comprimento; çap*, uzunluk; длина, диаметр*, межосев*; długość, średnica;
    délka, průměr; lengte; 长度, 直径, 名义中心距, 中心距; 全長; 길이
  altitude: altitud*; aufstellhöhe, höhenlage; rakım; высота над; 海拔; 標高; 고도

  # What kind of torque, power or speed it is
  input: >-
    input*, in put, high speed shaft, H S shaft, HSS; entrata, ingresso, entr; antrieb*, eingang*, eintrieb*; entrée; entrada; giriş*;
    вход*, быстроходн*; wejści*; vstup*, příkon*; ingaand*, ingang*; 输入, 高速轴; 入力, 高速軸; 입력
  output: >-
    output*, out, low speed shaft, slow speed shaft, L S shaft, LSS; uscita; abtrieb*, ausgang*; sortie; salida; saída; çıkış*; выход*,
    вых, тихоходн*; wyjści*; výstup*; uitgaand*, uitgang*; 输出, 低速轴; 出力, 低速軸; 출력
  rated: >-
    rated, nominal*, nom, rating*, continuous*, cont; continu*; nenn, dauer, bemessung*; anma, sürekli; номин*, ном, номинальн*, непрерывн*, длительн*;
    znamionow*, ciągł*; jmenovit*, trval*; nominaal; 额定, 公称, 名义, 连续; 定格, 連続; 정격, 공칭, 연속
  permitted: >-
    permissible, permitted, allowable, allowed, transmissible, transmittable, limit*, perm; ammissibil*, ammess*, trasmissibil*;
    zul, zulässig*, übertragbar*; admissible*; admisible*; admissível; güv, güvenli; допуст*, допуска*, допускаем*;
    dopuszczaln*; dovolen*, přípustn*; toelaatba*, toegestaan; 许用, 允许, 容许; 許容; 허용
  exact: >-
    exact*, actual, real, absolute, true, effective; esatt*, effettiv*, reale; exakt*, tatsächlich*, genau*, ist; réel*;
    efectiv*; exat*, efetiv*; gerçek, kesin; фактич*, фактическ*, факт, точное; rzeczywist*; skutečn*, přesn*; werkelijk*;
    精确, 实际; 実; 실제, 실
  maximum: >-
    max, maximum, maximal*; massim*; höchst*; maxi; máxim*; maks*, maksimum, azami; макс*, максимальн*, наибольш*;
    maksymaln*; 最大, 最高; 최대, 최고
  # Kinds of torque that no unit is sized by. The first five give a specification its name.
  peak: >-
    peak*, acceleration*, accel, deceleration, starting, start, startup, stop torque, intermittent*, momentary, short time,
    short term, repeated, cyclic*, overload*, shock torque; picco, spunto, avviamento, accelerazione; spitze*, beschleunigung*,
    anlauf*, anfahr*, kurzzeit*, aussetz*, überlast*; pointe, crête, démarrage; pico, arranque, intermitente; partida; kalkış,
    tepe; пиков*, пусков*, кратковремен*; szczytow*, rozruch*, chwilow*; špičk*, rozběh*; piek*, aanloop*, versnelling*;
    峰值, 启动, 起动, 加速, 瞬时, 瞬间; ピーク, 起動, 瞬時; 피크, 가속, 순간, 기동
  emergency: >-
    emergency, e stop; emergenza; not aus, notaus, nothalt; urgence; emergencia; acil; аварийн*; awaryjn*; nouzov*; nood*;
    急停, 紧急, 故障; 非常; 비상
  average: average, mean; medio, media; mittler*; moyen*; ortalama; средн*; średni*; středn*; gemiddeld*; 平均; 평균
  no_load: no load, drag, idle; a vuoto; leerlauf*; à vide; en vacío; холост*; 空载; 無負荷; 무부하
  tilting: tilting, bending, overturning; ribaltamento, flettente; kipp, biege; basculement; vuelco; изгибающ*; 弯矩, 倾覆; モーメント剛性
  static: static*; statisch*; statique; estátic*; statik; статич*; statyczn*; statick*; 静态; 静的; 정적
  exceptional: >-
    ultimate, breaking, break, breakaway, yield, stall, locked, slip, holding, test, loss, losses, required, absorbed,
    reverse, backdriving, back driving, ratcheting, buckling, min, minimum, minimal*; rottura, richiest*, assorbit*; bruch,
    verlust*, losbrech*, halte, rutsch*, erforderlich*; rupture; rotura; разрушающ*, потребн*; 破坏, 极限, 保持; 破壊; 파괴
  accessory: >-
    backstop*, back stop*, holdback*, brake*, braking, tightening, coupling*, shrink disc*, shrink disk*, limiter*, clutch*,
    end stop*, handwheel*, rim; antiretro, antiritorno, freno, freni, frenante, serraggio, giunto, giunti, calettator*, limitatore;
    rücklaufsperre*, brems*, anzieh*, anzug*, kupplung*, schrumpfscheibe*; antidévireur*, frein*, serrage, accouplement*;
    antirretorno, apriete, acoplamiento*; contra recuo, freio, aperto, acoplamento*; fren, kilit*, sıkma, kaplin*; тормоз*,
    затяжк*, муфт*, упор*; hamul*, sprzęg*; brzd*, spojk*; rem, koppeling*; 逆止, 制动, 拧紧, 联轴器; ブレーキ; 브레이크
  thermal: >-
    thermal*, heat, th, therm; termic*; wärme*, thermisch*; thermique*; termik, ısıl; термическ*, теплов*; ciepln*, termiczn*; tepeln*;
    热; 熱; 열
  natural: >-
    natural*, none, keine, nessun*, aucun*, ningun*, нет, no fan*, without fan*, no cooling, without cooling, no auxiliary, without auxiliary, no additional,
    without additional, no forced, without forced, no external, without external, uncooled, convection; senza ventol*, senza raffreddamento; ohne lüfter, ohne zusatzkühlung, ohne kühlung;
    naturel*, sans ventil*; sans refroidissement; sin ventilador, sin refrigeración; sem ventilador, sem refrigeração; doğal, fansız; без вентилятор*, без охлаждения, без дополнительного, без принудительного, естественн*; bez wentylator*;
    bez ventilátor*, přirozen*; zonder ventilator, zonder koeling, natuurlijk*; 自然, 无风扇, 不带风扇, 无辅助冷却, 不带辅助冷却; ファンなし, ファン無, ファン無し; 자연
  fan: >-
    fan, fans; ventol*; lüfter*; ventilateur*; ventilador*; ventoinha; fanlı; вентилятор*; wentylator*; ventilator*;
    风扇; ファン; 팬
  coil: >-
    coil*, cooler*, water, exchanger; serpentin*, scambiatore; kühlschlange*, kühler, wasser; змеевик*; wężownic*; koelspiraal;
    盘管, 冷却管, 水冷
  motor: >-
    motor, motors; motore, motori; motoren; moteur*; motores; motoru; двигател*, электродвигател*; silnik*; 电机, 电动机, 马达;
    モータ, 電動機; 모터, 전동기

  # What other labels name
  model: >-
    model, models, size, sizes, frame*, gear unit*, gearbox*, gearhead*, reducer*, gearmotor*, geared motor*, unit, units,
    designation, case; grandezz*, grand, modell*, taglia, riduttor*, motoriduttor*; größe*, getriebe*, getriebemotor*, bezeichnung;
    taille*, modèle, réducteur*, motoréducteur*; tamaño*, modelo*, reductor*, motorreductor*; tamanho*, redutor*, motorredutor*;
    gövde, boyut, redüktör*; типоразмер*, модель, габарит, редуктор*, обозначение; wielkoś*, rozmiar*, reduktor*, motoreduktor*,
    przekładni*; velikost*, převodovk*; grootte*, maat, tandwielkast*, motorreductor*; 型号, 规格, 机座号, 机型, 减速机, 减速器;
    形式, 型式, 形番, 枠番, 型番, サイズ, 減速機; 모델, 형번, 형식, 사이즈, 감속기
  gearmotor: >-
    gearmotor*, geared motor*, gear motor*; motoriduttor*; getriebemotor*; motoréducteur*; motorreductor*; motorredutor*;
    мотор редуктор*; motoreduktor*; ギヤモータ, ギヤードモータ; 기어드 모터; 减速电机
  series: >-
    type, types, series; serie, tipo; typ, typen, bauart, baureihe; tip, tipi, seri, serisi; тип, типа, серия, серии; typu, řada;
    系列; シリーズ; 시리즈
  reference: >-
    page, pages, pag, price*, code, article, part, order*, catalog number*, catalog no, stock, SKU, flange*, connection, adapter*, IEC, NEMA, PAM, ISO, DIN,
    bearing*, pole*; pagina, prezz*, codice, flangia, poli; seite, preis*, flansch*, bestell*, artikel*; prix, bride; precio*, brida;
    preço*; sayfa*, fiyat*, flanş*; стр, цена, фланец, фланц*; strona, cena; strana; prijs; 页, 价格, 法兰, 代号, 极数
  article: >-
    article, part, catalog number*, catalog no, catalogue number*, stock, item, SKU, reference, ref; codice; artikel*, bestell*;
    référence*; referencia*; código; артикул; 品番
  dimension: >-
    dimension*; quote; abmessung*, maße, maßbild*, maßblatt; cotes, encombrement*; medidas; dimensões; ölçü*, boyutlar*; размеры,
    габаритн*; wymiar*; rozměr*; afmeting*; 尺寸; 寸法; 치수
  oil: >-
    oil, oils, lubrica*, lubricat*, grease; olio, oli, lubrifica*; öl, ölmenge*, ölfüll*, schmier*, füllmenge*; huile*, lubrifiant*;
    aceite*; óleo*; yağ*; масл*, смаз*; olej*; olie*; 油; オイル; 오일, 윤활유, 급유량
  mounting: >-
    mounting*, position*, pos, horizontal*, vertical*, orizzontal*, waagerecht, senkrecht, горизонт*, вертикал*, 卧式, 立式; posizion*, montaggio, forma costruttiva; einbaulage*, bauform*; montage*; posición, posiciones, montaje; posição,
    montagem; montaj*; монтажн*, положени*; pozycj*; poloh*; positie*; 安装; 取付; 취부, 설치
  factor: >-
    factor*, coefficient*, multiplier*, correction*; fattor*; faktor*, beiwert*; facteur*; coeficiente*; fator*; katsayı*; коэффициент*; współczynnik*;
    součinitel*; 系数; 係数; 계수
  duty: >-
    duty, class; classe; klasse, lastklasse; clase; sınıf*; класс*; klasa; třída; 工作级别
  hours: >-
    hour*, hr, hrs, daily, day, duration, operating time; ore, giorno; stunden, betriebsdauer, tag, täglich*; heures, jour, par jour, par heure; horas, día;
    saat, günlük; час*, сутки; godzin*, dobę; hodin*, den, denní; uur, uren, dag; 小时, 每天, 时间; 時間; 시간
  starts: >-
    starts, start ups, startups; avviamenti, inserzioni; schaltung*, anläufe, einschaltung*; démarrages; arranques; partidas;
    пусков, включени*; załącze*, rozruchów; sepnutí, startů, rozběhů; schakelingen; 起动次数, 启动次数; 起動回数; 기동횟수
  uniform: >-
    uniform*, steady, smooth, light, no shock*; gleichmäßig*, gleichförmig*, stoßfrei*; düzgün; равномерн*, спокойн*; równomiern*;
    rovnoměrn*; gelijkmatig*; 均匀, 平稳; 均一; 균일
  moderate: >-
    moderat*, medium, light shock*, variable; urti leggeri, medi; mäßig*, mittel, mittlere stöße, ungleichmäßig*, leichte stöße; modéré*;
    moderad*; orta; умеренн*; umiarkowan*; mírn*, střední rázy; matig*; 中等, 一般冲击; 中程度, 軽い衝撃, 軽衝撃; 중간, 보통
  heavy: >-
    heavy, severe, strong; forti, pesant*; stark*, schwer*; fort*, important*, violent*; fuerte*, pesad*; ağır; сильн*, тяжел*; siln*, ciężk*;
    těžk*; zwa*; 强烈, 强冲击, 重冲击, 较大冲击; 激しい, 重衝撃; 심한
  electric: electric*, turbine*, hydraulic*; elettric*; elektr*; électrique*; электро*; 电动机, 电机; 電動機
  engine_multi: >-
    multi cylinder*, multicylinder*, multi cyl, multiple cylinder*; pluricilindric*, multicilindr*; mehrzylinder*; 多缸; 多気筒
  engine_single: single cylinder*, single cyl, one cylinder*; monocilindr*; einzylinder*; 单缸; 単気筒
  cylinder: cylinder*, cyl; cilindr*; zylinder*; cylindre*; silindir*; цилиндр*; 缸; 気筒
  up_to: up to, under, below, less than, at most; fino a; bis; jusqu; hasta; até; до; do; tot; 以下, 以内; まで; 이하
  over: over, above, more than; oltre; über; plus de; más de; acima; свыше, св, более; powyżej, ponad; nad; boven, meer dan; 以上, 超过; 이상, 초과
  inch: inch, inches; pollici; zoll; pouces; pulgadas; polegadas; inç; дюйм*; 英寸
  mineral: mineral*; madeni; минеральн*; 矿物
  synthetic: synthetic*; sintetic*; synthetisch*; synthétique*; sentetik; синтетическ*; 合成
  # Words that a number follows in a heading, and that name no gear unit
  document: >-
    table*, section, chapter, figure, fig, catalog*, edition, issue, version, sheet, note*, example*, copyright, continued, rev;
    tabell*, tab, sezione, capitolo, figura, edizione, segue; abschnitt, kapitel, bild, katalog*, ausgabe, blatt, fortsetzung;
    tableau*, chapitre, suite; tabla*, sección, capítulo, edición; tabela*, seção, edição; tablo*, bölüm, şekil; таблиц*, табл, раздел,
    глава, рис*, каталог, лист, приложение, продолжение; wydanie; tabulk*; tabel; 表, 图, 续; 표
  # Words that change nothing about a figure
  filler: >-
    a, an, the, of, on, in, at, for, and, or, to, by, with, without, from, as, is, are, all, each, per, according, based, only, vs,
    versus, value*, data, technical, performance*, selection, capacit*, mechanical, mech, me, AGMA, gear*, shaft*, axis, drive*, side,
    load*, force*, number*, no, total, overall, approx*, approximate*, rounded, standard, dynamic, transmission, transmitted, rotation*,
    rotating, running, operating, operation, working, service, full, valve, specification*, parameter*, characteristic*, chart*, list,
    overview, range, basic, catalogue, available, useful, delivered, multiply, multiplied, quantity, quantities, volume*, cooled,
    cooling, torsional, solid, hollow, helical, bevel, worm*, wheel, spur, planetary, cycloidal, servo, precision, parallel, inline,
    line, right, angle, single, double, triple, quadruple, two, three, four, mounted, industrial, direct;
    valvola, di, del, della, dell, alla, al, con, e, ed, sull, albero, asse, carico, carichi, dati, tecnici, prestazioni, caratteristiche,
    meccanic*, dinamic*, lento, veloce, trasmissione, applicabile, resa, utile, servizio, valori, selezione, vite, senza, fine;
    der, des, die, das, am, an, bei, für, und, mit, im, nach, von, welle*, kraft, kräfte, daten, technisch*, mechanisch*, gesamt, bau,
    armatur*, grenz, wert*, auswahl*, betrieb, stirnrad, kegelrad, schnecke*, planeten, seitig*;
    de, du, des, la, le, les, d, l, à, au, en, et, sur, pour, avec, sans, arbre, lent, rapide, charge*, mécanique*, utile*, valeur*,
    vanne*, caractéristique*, technique*, sélection, capacité*;
    válvula*, el, los, las, y, para, eje, árbol, lento, rápido, carga*, mecánic*, útil, datos, técnic*, característic*, capacidad*;
    da, do, no, na, em, eixo, dados, capacidade*; ve, için, ile, mil*, yük*, göre, bağlı, değer*, mekanik, kapasite*;
    на, при, в, и, для, по, с, не, более, менее, вал*, число, числа, отношение, нагрузк*, сила, арматур*, режим*, работ*, ПВ,
    передаваем*, техническ*, характеристик*, параметр*, значени*;
    w, z, dla, przy, wał*, wale, obciążeni*, siła, dane, ilość, techniczn*, mechaniczn*, przenoszon*; v, pro, při, hřídel*, zatížení, síla,
    údaje, množství, technick*, mechanick*; van, het, bij, voor, op, as, belasting, kracht, gegevens, hoeveelheid, bouw;
    的, 外形, 量, 给, 时, 负载, 单位, 轴, 机械, 载荷, 负荷, 力, 能力, 参数, 性能, 及, 与, 型, 承载, 技术, 传递, 减, 端, 值; 軸, の, 給, 付, 単位, 荷重, 伝達, 時, 側, 値, 仕様; 축, 외형, 하중, 전달, 사양
  oil_brand: >-
    Addinol, Agip, Aral, Bechem, BP, Caltex, Castrol, Cepsa, Chevron, Elf, Eni, Esso, Exxon*, Fina, Fuchs, Gazpromneft, Gulf,
    Idemitsu, IP, Ipiranga, Klüber*, Klueber*, Lukoil, Mobil, Molykote, Motul, Optimol, Petro-Canada, Petrobras, Petrol Ofisi,
    Petronas, Q8, Repsol, Shell, Sinopec, Statoil, Texaco, Total*, Tribol, Лукойл, 壳牌, 美孚, 长城


# Regular expressions, in which case matters, and what each says. The first that fits a word holds.
symbols:
  'P(?:1?[tT][hHN]?|G[A-D]?|[tT][hH]?[A-Za-z]{1,3})\d{0,2}°?': power thermal
  'Nt': power thermal
  '[MT]2?(?:Not|NOT|not|Stop|STOP|em|E)': torque output emergency
  '[MT]2?(?:B|b|acc|peak|pk|S|α)|T2[aA]|Ma2': torque output peak
  '[MT]0?12': torque no_load
  'M2?[kK](?:[Mm]ax)?': torque tilting
  '[MT](?:[nN]?2|a|ab|out)?(?:max|MAX|Max|zul)': torque output maximum
  '[MT](?:[nNrR]2|2(?:[nNrR]|nom))': torque output rated
  '[MT](?:2[mM]?|a|ab|out|вых|кр|т)|Mm': torque output
  'M[td]2?': torque
  '[MT][nN]?1(?:[nN]|max)?': torque input
  '[MT](?:[nN]|nom|ном)': torque rated
  'P(?:1[mM]|m|M|[mM]ot|дв)': power motor
  'P(?:[nN]1|1(?:[nNrR]|max|nom|zul))': power input rated
  'P(?:1|in)|kW1|HP1': power input
  'P[nN]?2[nN]?|Pout': power output
  'P(?:[nNe]|rated)': power rated
  'nN?(?:1|e|in|вх)[Nn]': speed input rated
  'nN?(?:1|e|in|вх)': speed input
  'n1?(?:max|Max|MAX)(?:[DZ]B)?': speed input maximum
  'nN?(?:2|a|ab|out|вых)N?': speed output
  '[iuU](?:N|nom|ном)|i_n': ratio rated
  '[iuU](?:ex|exa[ck]t|eff|ist|act|rz|sk|ф)': ratio exact
  '(?:\.+/|…/)?i(?:r|R|ges|tot)?': ratio
  'n2?[·x×*.∙•⋅]h': life
  '[fF]\.?[sSB]\.?|[sS]\.?[fF]\.?|fb|Sm|Kp': service_factor
  '(?:F[rR]|Rn?)1|FRe|Fqem?': radial input
  '(?:F[rR]|Rn?)2(?:max)?|F2[rR](?:[Mm]ax)?|F[rR]a|Fqam?|Pro': radial output
  '(?:F[aA]|An)1': axial input
  '(?:F[aA]|An)2(?:max)?|F2[aA](?:[Mm]ax)?': axial output
  'F[rR]': radial
  'F[aA]': axial
  'ηs|R[sS]': efficiency static
  'ηd?|R[dD]': efficiency
  'J1': inertia
  'N1': input
  'N2': output
  'O\.T\.?': torque output
  'F[rR]N|FRN': radial
  'F[aA]N': axial
  'n[56]0|[nN]S': speed output
# The same, for a letter that is all of its label.
lone_symbols:
  '[uUI]': ratio
  'S|c': service_factor
  'J': inertia
# Capitals and digits that name no gear unit.
not_models: >-
  (?:ISO|EN|DIN|IEC|UNI|AGMA|NEMA|ANSI|ATEX|GOST|ГОСТ|ТУ|GB|JB|JIS|SAE|API|RAL|PAM|VG|CLP|FEM|NO)\b.*|(?:SF|FS) ?\d(?:[.,]\d+)?
  |(?:ISO|DIN|IEC|IP|IE|VG)\W?\d.*|H2O
# A motor's name ends with its frame and poles.
motors: '(?:[A-ZА-Я]{1,4} ?)?(?:56|63|71|80|90|100|112|132|160|180|200|225|250|280|315) ?[A-ZА-Я]{1,3}[a-z]? ?[-/]? ?0?[2468][A-Z]?'
mountings: '(?:[BVMHDPВ] ?\d{1,2}[A-Z]?|V[AB])'
# Rated powers of standard motors: in kW, then in hp.
motor_powers:
  kW: [0.025, 0.04, 0.06, 0.09, 0.1, 0.12, 0.18, 0.2, 0.25, 0.37, 0.4, 0.55, 0.75, 1.1, 1.5, 1.85, 2.2, 3, 3.7, 4, 5.5, 7.5,
       9.2, 11, 15, 18.5, 22, 30, 37, 45, 55, 75, 90, 110, 132, 160, 200, 250, 315]
  hp: [0.16, 0.25, 0.33, 0.5, 0.75, 1, 1.5, 2, 3, 5, 7.5, 10, 15, 20, 25, 30, 40, 50, 60, 75, 100, 125, 150, 200]
