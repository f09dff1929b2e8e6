# What drafting knows of catalogue language. Case and accents do not matter in `words`; `*` stands for more letters.
# Each list runs: English; Italian; German; French; Spanish; Portuguese; Turkish; Russian; Chinese.
words:
  # Quantities
  torque: >-
    torque*; coppia, coppie, momento torcente, momenti torcenti; *moment, *momente; couple, couples; par, momento;
    binário, conjugado; momenti, tork*; момент*; 扭矩, 转矩, 力矩
  power: >-
    power, powers, horsepower; potenz*; *leistung, *leistungen; puissance*; potencia*; potência*; güç, gücü; мощн*; 功率
  speed: >-
    speed*; velocità, giri; *drehzahl*; vitesse*; velocidad*, revoluciones; rotação, rotações; devir, devri, hız*;
    частота вращения, скорост*, обороты, число оборотов; 转速
  ratio: >-
    ratio, ratios, reduction; rapport*, riduzione; *übersetzung*, *untersetzung*; réduction; relación, relaciones,
    reducción; redução, relação; çevrim*, tahvil*, oranı; передаточн*, передат; 速比, 传动比
  service_factor: >-
    service factor*, safety factor; fattore di servizio; betriebsfaktor*; facteur de service; factor de servicio;
    fator de serviço; servis faktör*; сервис-фактор*, сервис фактор*, коэффициент эксплуатации; 使用系数, 服务系数
  radial: >-
    radial*, overhung, OHL, O.loads; radiale, radiali; *querkr*, radialkr*; radiaux; radiales; radiais; radyal, rad.yük;
    радиальн*, консольн*; 径向
  axial: >-
    axial*, thrust; assial*; axialkr*; axiaux; axiales; axiais; eksenel; осев*; 轴向
  efficiency: >-
    efficiency, eff; rendiment*; wirkungsgrad*; rendement*; rendimiento, eficiencia; eficiência; verim*; кпд; 效率
  mass: >-
    weight*, mass, wt; peso, pesi, massa; gewicht*; poids, masse; masa; pesos; ağırlık*; масса, вес; 重量, 质量
  inertia: >-
    inertia*; inerzia; *trägheit*; inertie; inercia; inércia; atalet; инерци*; 惯量
  stages: >-
    stage, stages; stadi, stadio; stufe*; étage*, trains; etapa*; estágio*; kademe*; ступен*; 级数

  # What kind of torque, power or speed it is
  input: >-
    input, intput, high speed shaft; entrata, ingresso; antrieb, antriebs*, eingang*, eintrieb*; entrée; entrada;
    entrada; giriş; вход*, быстроходн*; 输入
  output: >-
    output, low speed shaft; uscita; abtrieb*, ausgang*; sortie; salida; saída; çıkış; выход*, тихоходн*; 输出
  rated: >-
    rated, nominal*, rating*, permissible, allowable, continuous; nominale; nenn*, zul, zulässig*; admissible;
    admisible; admissível; anma; номин*, ном, допуст*, допуска*; 额定, 公称, 许用, 名义
  exact: >-
    exact*, actual, real; esatt*, effettiv*, reale; exakt*, tatsächlich*, genau*, ist; réel*; efectiv*; exat*, efetiv*;
    gerçek, kesin; фактич*, факт, точное; 精确, 实际
  maximum: >-
    max, maximum, maximal*; massim*; höchst*; maxi; máxim*; máx; maks*, azami; макс*, наибольш*; 最大
  # Not the figure that a unit is sized by
  exceptional: >-
    peak, emergency, acceleration, starting, start-up, stall, locked, breakaway, no load, no-load, static, average,
    mean, tilting, bending, overload, momentary, loss, losses, required, absorbed; picco, spunto, avviamento, emergenza,
    accelerazione, statico, medio, richiest*; spitzen*, not-aus*, notaus*, beschleunigung*, anlauf*, leerlauf*, kipp*,
    statisch*, mittler*, verlust*; pointe, crête, démarrage, urgence, statique, moyen; pico, arranque, estático;
    partida; kalkış, tepe, statik; пиков*, пусков*, аварийн*, средн*, статич*; 峰值, 启动, 起动, 急停, 加速, 空载
  accessory: >-
    backstop*, back-stop*, brake*, braking, tightening, coupling*, shrink disc*, shrink disk*, limiter, clutch*, end stop*;
    antiretro, antiritorno, freno, frenante, serraggio, giunto, giunti, calettator*, limitatore; rücklaufsperre*, brems*,
    anzieh*, anzugs*, *kupplung*, schrumpfscheibe*; antidévireur, frein*, serrage, accouplement*; antirretorno, apriete,
    acoplamiento*; contra recuo, freio, aperto, acoplamento*; fren, kilit*, sıkma, kaplin*; тормоз*, затяжк*, муфт*,
    упор*; 逆止, 制动, 拧紧, 联轴器
  thermal: >-
    thermal; termic*; wärme*, thermisch*; thermique*; térmic*; térmic*; termik, ısıl; термическ*, теплов*; 热功率, 热容量
  cooled: >-
    fan, fans, cooling, coil, cooler, forced; ventola, serpentina, raffreddamento; lüfter*, kühl*; ventilateur,
    refroidissement; ventilador, refrigeración; refrigeração, ventoinha; soğutma*, fanlı; вентилятор*, охлажд*; 风扇, 冷却
  motor: >-
    motor, motors; motore, motori; motoren, motorleistung, motortyp; moteur*; motores; motores; motoru; двигател*,
    электродвигател*; 电机, 电动机, 马达

  # What other columns hold
  model: >-
    type, types, model, models, size, sizes, frame, gear unit*, gearbox*, reducer*, gearmotor*, geared motor*, unit,
    designation; tipo, grandezz*, grand, modello, taglia, riduttor*, motoriduttor*; typ, *größe*, *grösse*, getriebe,
    getriebetyp, getriebemotor*; taille*, modèle, réducteur*, motoréducteur*; tamaño*, modelo, reductor*, motorreductor*;
    tamanho*, redutor*, motorredutor*; tip, tipi, gövde, boyut, redüktör*; тип, типоразмер*, модель, габарит,
    редуктор*, обозначение; 型号, 规格, 机座号, 机型
  series: >-
    type, series; serie, tipo; typ, bauart, baureihe; série; serie; série; tip, seri, serisi; тип, серия; 系列
  reference: >-
    page, pages, price*, code, article, flange*, connection, adapter, IEC, NEMA, PAM, ISO, DIN, bearing*; pagina, pag, prezz*, codice,
    flangia; seite, preis*, *flansch*; prix, bride; página, precio*, brida; preço*; sayfa*, fiyat*, flanş*; стр, цена, фланец,
    фланц*; 页, 价格, 法兰, 代号
  dimension: >-
    dimension*; dimensioni, quote; abmessung*, maße, maßbild*, maßblatt; cotes, encombrement*; medidas; dimensões;
    ölçü*, boyutlar*; размеры, габаритн*; 尺寸
  oil: >-
    oil, oils, lubrica*; olio, oli, lubrifica*; öl, ölmenge*, ölfüll*, schmier*, füllmenge*; huile*, lubrifiant*; aceite*;
    óleo*; yağ*; масл*, смаз*; 油
  mounting: >-
    mounting*, position*; posizion*, forma costruttiva; einbaulage*, bauform*; montage; posición, posiciones, montaje;
    posição, montagem; montaj*; монтажн*, положени*; 安装
  factor: >-
    factor*, coefficient*; fattor*, coefficient*; *faktor*, beiwert*; facteur*; coeficiente*; fator*; faktör*, katsayı*;
    коэффициент*; 系数
  duty: >-
    duty class, load class, service class, class, service factor; classe, fattore di servizio; lastklasse, klasse,
    betriebsfaktor; facteur de service; clase, factor de servicio; fator de serviço; sınıf, servis faktörü;
    класс нагружения, класс нагрузки, класс; 工作级别
  continued: >-
    continued, cont; segue, continua; fortsetzung; suite; continuación; continuação; devam*; продолжение; 续
  # Words that a number follows in a heading, and that name no gear unit
  document: >-
    table*, section, chapter, figure, fig, catalog*, edition, issue, version, sheet, part, note, example, copyright;
    tabella, tab, sezione, capitolo, figura, edizione; tabelle, abschnitt, kapitel, bild, katalog*, ausgabe, blatt;
    tableau, chapitre, édition; tabla, sección, capítulo, edición; tabela, seção, edição; tablo, bölüm, şekil;
    таблица, табл, раздел, глава, рис*, каталог, лист, приложение; 表, 图
  inch: >-
    inch, inches; pollici; zoll; pouces; pulgadas; polegadas; inç; дюйм*; 英寸
  mineral: >-
    mineral*; minerale; mineralöl*; minérale*; minerales; minerais; madeni; минеральн*; 矿物
  synthetic: >-
    synthetic*; sintetic*; synthetisch*; synthétique*; sintétic*; sintétic*; sentetik; синтетическ*; 合成
  oil_brand: >-
    Addinol, Agip, Aral, Bechem, BP, Caltex, Castrol, Cepsa, Chevron, Elf, Eni, Esso, Exxon*, Fina, Fuchs, Gazpromneft, Gulf,
    Idemitsu, IP, Ipiranga, Klüber*, Klueber*, Lukoil, Mobil, Molykote, Motul, Optimol, Petro-Canada, Petrobras, Petrol Ofisi,
    Petronas, Q8, Repsol, Shell, Sinopec, Statoil, Texaco, Total*, Tribol, Лукойл, 壳牌, 美孚, 长城

# Regular expressions, in which case matters, and what each says. The first that fits a word holds.
symbols:
  'P ?(?:1 ?t|[tT][hHN]?|G[AB]?) ?\d{0,2}': power thermal
  '[MT] ?2 ?(?:B|b|Not|NOT|not|acc|peak|S|α|a)': torque output exceptional
  '[MT] ?(?:[nN]?2|a) ?(?:max|MAX|Max)': torque output maximum
  '[MT] ?(?:[nNrR] ?2|2 ?(?:[nNrR]|nom|zul))': torque output rated
  '[MT] ?(?:2 ?[mM]?|a|ab|out|вых)': torque output
  '[MT] ?(?:[nN] ?)?1 ?(?:[nN]|max)?': torque input
  '[MT] ?(?:[nN]|nom|ном)': torque rated
  'P ?(?:1 ?[mM]|m|M|[mM]ot|дв)': power motor
  'P ?(?:[nN] ?1|1 ?(?:[nNrR]|max))': power input rated
  'P ?1|kW ?1|HP ?1': power input
  'P ?(?:[nN] ?)?2 ?[nN]?': power output
  'P ?[nNe]': power rated
  'n ?(?:N ?)?(?:1|e|вх) ?N?': speed input
  'n ?(?:N ?)?(?:2|a|ab|вых) ?N?': speed output
  '[iuU] ?(?:N|nom|ном)|i_?n(?=$)': ratio rated
  '[iuU] ?(?:ex|eff|ist|act|ф)': ratio exact
  'i ?(?:r|R|ges|tot)?|^[uI]$': ratio
  '[fF]\.? ?[sSB]\.?|[sS]\.? ?[fF]\.?|fb|^S$': service_factor
  '(?:F ?[rR]|R ?n?) ?1|F ?R ?e|Fqem?': radial input
  '(?:F ?[rR]|R ?n?) ?2|F ?[rR] ?a|Fqam?|Pro': radial output
  '(?:F ?[aA]|A ?n) ?1': axial input
  '(?:F ?[aA]|A ?n) ?2': axial output
  'F ?[rR]': radial
  'F ?[aA]': axial
  'η ?s|R ?[sS]': efficiency exceptional
  'η ?d?|R ?[dD]': efficiency
  'J ?1?': inertia

# Capitals and digits that name no gear unit.
not_models: >-
  (?:ISO|EN|DIN|IEC|UNI|AGMA|NEMA|ANSI|ATEX|GOST|ГОСТ|ТУ|GB|JB|JIS|RAL|PAM|VG|CLP|SF|FS|KG|TAB|TABLE|PAGE|FIG|REV|NO)\b.*
  |(?:ISO|DIN|IEC|IP|IE|VG)\W?\d.*|[MTPN] ?[12]N?|[MTP]N[12]|F[RA] ?[12]|H2O

# A motor's name ends with its frame and poles.
motors: '(?:[A-ZА-Я]{1,4} ?)?(?:56|63|71|80|90|100|112|132|160|180|200|225|250|280|315) ?[A-ZА-Я]{1,3}[a-z]? ?[-/]? ?[2468]'

mountings: '(?:[BVMHDPВ] ?\d{1,2}[A-Z]?)(?: ?[-/,]? ?[BVMHDPВ] ?\d{1,2}[A-Z]?)*'

# Rated powers of standard motors: in kW, then in hp.
motor_powers:
  kW: [0.025, 0.04, 0.06, 0.09, 0.1, 0.12, 0.18, 0.2, 0.25, 0.37, 0.4, 0.55, 0.75, 1.1, 1.5, 1.85, 2.2, 3, 3.7, 4, 5.5, 7.5,
       9.2, 11, 15, 18.5, 22, 30, 37, 45, 55, 75, 90, 110, 132, 160, 200, 250, 315]
  hp: [0.16, 0.25, 0.33, 0.5, 0.75, 1, 1.5, 2, 3, 5, 7.5, 10, 15, 20, 25, 30, 40, 50, 60, 75, 100, 125, 150, 200]
