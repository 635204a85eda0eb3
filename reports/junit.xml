<?xml version="1.0" encoding="utf-8"?>
<testsuites name="pirouette-check" tests="435" failures="0" errors="0" time="126.677">
<testsuite name="nat" tests="82" failures="0" errors="0" time="17.414" skipped="0">
<properties>
<property name="settings" value="profile default; seed 0; pirouette-check 0.1.0, hypothesis 6.177.1, pytest 9.2.0, pytest-xdist 3.9.0, python 3.11.7"/>
<property name="status" value="complete"/>
<property name="caveats" value="Testing is not proof: a claim that held did so on the cases counted here. The errata concern the printed text of the report, not the authors&#39; Coq proofs."/>
</properties>
<testcase classname="pirouette.nat" name="L.generator-nat" time="0.0179"><system-out>held on 500 cases, 242 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.subst-var-nat" time="0.3472"><system-out>held on 1,000 cases, 531 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.subst-identity-nat" time="0.03"><system-out>held on 1,000 cases, 116 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.rename-nat" time="0.0489"><system-out>held on 1,000 cases, 504 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.subst-compose-nat" time="0.0888"><system-out>held on 1,000 cases, 965 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.subst-extensional-nat" time="0.1075"><system-out>held on 1,000 cases, 686 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.subst-commute-nat" time="0.0931"><system-out>held on 566 cases, 554 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.closed-var-nat" time="0.012"><system-out>held on 1,000 cases, 252 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.free-variables-nat" time="0.0657"><system-out>held on 830 cases, 598 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.values-closed-nat" time="0.0296"><system-out>held on 679 cases, 55 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.values-stop-nat" time="0.0327"><system-out>held on 688 cases, 59 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.booleans-nat" time="0.0353"><system-out>held on 1,000 cases, 31 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.unique-typing-nat" time="0.0463"><system-out>held on 1,000 cases, 369 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.var-nat" time="0.0283"><system-out>held on 372 cases, 89 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.extensionality-nat" time="0.0353"><system-out>held on 1,000 cases, 333 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.exchange-nat" time="0.0333"><system-out>held on 453 cases, 269 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.weakening-named-nat" time="0.0367"><system-out>held on 1,000 cases, 420 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.weakening-nat" time="0.0488"><system-out>held on 992 cases, 733 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.strengthening-named-nat" time="0.0505"><system-out>held on 451 cases, 241 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.strengthening-nat" time="0.0438"><system-out>held on 1,000 cases, 556 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.substitution-named-nat" time="0.0963"><system-out>held on 1,000 cases, 830 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.substitution-nat" time="0.0812"><system-out>held on 1,000 cases, 879 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.preservation-nat" time="0.0509"><system-out>held on 1,000 cases, 334 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.progress-nat" time="0.0431"><system-out>held on 1,000 cases, 64 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.bool-inversion-nat" time="0.0286"><system-out>held on 588 cases, 2 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="L.determinism-nat" time="0.0582"><system-out>held on 1,000 cases, 112 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T1-nat" time="0.1725"><system-out>held on 404 cases, 404 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T2-nat" time="0.484"><system-out>held on 1,176 cases, 1,155 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="C1-nat" time="0.4423"><system-out>held on 1,171 cases, 1,154 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T3-nat" time="0.4477"><system-out>held on 322 cases, 322 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T4-nat" time="0.55"><system-out>held on 218 cases, 218 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T5.1-nat" time="0.2191"><system-out>held on 388 cases, 388 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T5.2-nat" time="0.2656"><system-out>held on 429 cases, 428 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T6-nat" time="0.7041"><system-out>held on 290 cases, 287 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T7.1-nat" time="0.4632"><system-out>held on 337 cases, 337 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T7.2-nat" time="0.7295"><system-out>held on 344 cases, 344 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T8-nat" time="0.3359"><system-out>held on 392 cases, 391 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T9-nat" time="0.5091"><system-out>held on 389 cases, 389 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T10.1-nat" time="0.3397"><system-out>held on 284 cases, 284 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T10.2-nat" time="0.3951"><system-out>held on 282 cases, 282 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T10.3-nat" time="0.351"><system-out>held on 264 cases, 264 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T10.4-nat" time="0.2896"><system-out>held on 200 cases, 200 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T11-nat" time="0.5549"><system-out>held on 410 cases, 410 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T12-nat" time="0.4547"><system-out>held on 436 cases, 425 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T13.1-nat" time="0.1863"><system-out>held on 470 cases, 470 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T13.2-nat" time="0.1405"><system-out>held on 480 cases, 480 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T13.3-nat" time="0.1478"><system-out>held on 483 cases, 483 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T13.4-nat" time="0.1367"><system-out>held on 468 cases, 468 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T13.5-nat" time="0.1631"><system-out>held on 389 cases, 389 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T13.6-nat" time="0.1993"><system-out>held on 351 cases, 351 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T14.1-nat" time="0.4464"><system-out>held on 327 cases, 326 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T14.2-nat" time="0.487"><system-out>held on 315 cases, 315 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T14.3-nat" time="0.4582"><system-out>held on 322 cases, 321 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T14.4-nat" time="0.199"><system-out>held on 332 cases, 277 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T14.5-nat" time="0.4689"><system-out>held on 336 cases, 336 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T14.6-nat" time="0.5886"><system-out>held on 323 cases, 323 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T15.1-nat" time="0.1795"><system-out>held on 1,000 cases, 846 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T15.2-nat" time="0.1692"><system-out>held on 700 cases, 623 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T15.3-nat" time="0.175"><system-out>held on 619 cases, 556 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T16.1-nat" time="0.1745"><system-out>held on 714 cases, 654 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T16.2-nat" time="0.1759"><system-out>held on 717 cases, 643 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T16.3-nat" time="0.196"><system-out>held on 717 cases, 695 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T16.4-nat" time="0.2166"><system-out>held on 709 cases, 703 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T16.5-nat" time="0.0459"><system-out>held on 371 cases, 298 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T16.6-nat" time="0.0425"><system-out>held on 333 cases, 267 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T17-nat" time="0.2283"><system-out>held on 523 cases, 520 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T18.1-nat" time="0.2367"><system-out>held on 496 cases, 486 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T18.2-nat" time="0.2695"><system-out>held on 492 cases, 484 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T18.3-nat" time="0.4446"><system-out>held on 490 cases, 488 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T18.4-nat" time="0.2539"><system-out>held on 490 cases, 490 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T18.5-nat" time="0.1655"><system-out>held on 402 cases, 351 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T18.6-nat" time="0.1649"><system-out>held on 325 cases, 262 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T19.1-nat" time="0.1297"><system-out>held on 1,000 cases, 845 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T19.2-nat" time="0.1303"><system-out>held on 654 cases, 560 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T19.3-nat" time="0.1398"><system-out>held on 654 cases, 571 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T20.1-nat" time="0.1487"><system-out>held on 720 cases, 704 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T20.2-nat" time="0.1582"><system-out>held on 714 cases, 705 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T20.3-nat" time="0.1694"><system-out>held on 713 cases, 638 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T20.4-nat" time="0.0754"><system-out>held on 377 cases, 344 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T20.5-nat" time="0.0435"><system-out>held on 326 cases, 275 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T21-nat" time="0.1752"><system-out>held on 543 cases, 538 of them distinct</system-out></testcase>
<testcase classname="pirouette.nat" name="T22-nat" time="0.1859"><system-out>held on 375 cases, 374 of them distinct</system-out></testcase>
</testsuite>
<testsuite name="stlc" tests="82" failures="0" errors="0" time="30.153" skipped="0">
<properties>
<property name="settings" value="profile default; seed 0; pirouette-check 0.1.0, hypothesis 6.177.1, pytest 9.2.0, pytest-xdist 3.9.0, python 3.11.7"/>
<property name="status" value="complete"/>
<property name="caveats" value="Testing is not proof: a claim that held did so on the cases counted here. The errata concern the printed text of the report, not the authors&#39; Coq proofs."/>
</properties>
<testcase classname="pirouette.stlc" name="L.generator-stlc" time="0.0706"><system-out>held on 500 cases, 459 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.subst-var-stlc" time="0.7309"><system-out>held on 1,000 cases, 658 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.subst-identity-stlc" time="0.2197"><system-out>held on 1,000 cases, 701 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.rename-stlc" time="0.2516"><system-out>held on 1,000 cases, 905 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.subst-compose-stlc" time="0.5571"><system-out>held on 1,000 cases, 999 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.subst-extensional-stlc" time="0.6276"><system-out>held on 1,000 cases, 966 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.subst-commute-stlc" time="0.542"><system-out>held on 491 cases, 491 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.closed-var-stlc" time="0.0124"><system-out>held on 1,000 cases, 251 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.free-variables-stlc" time="0.4205"><system-out>held on 650 cases, 647 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.values-closed-stlc" time="0.1511"><system-out>held on 222 cases, 104 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.values-stop-stlc" time="0.1436"><system-out>held on 212 cases, 103 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.booleans-stlc" time="0.1297"><system-out>held on 1,000 cases, 120 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.unique-typing-stlc" time="0.1893"><system-out>held on 981 cases, 840 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.var-stlc" time="0.1538"><system-out>held on 363 cases, 184 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.extensionality-stlc" time="0.228"><system-out>held on 969 cases, 815 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.exchange-stlc" time="0.1654"><system-out>held on 434 cases, 424 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.weakening-named-stlc" time="0.2102"><system-out>held on 980 cases, 893 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.weakening-stlc" time="0.2208"><system-out>held on 939 cases, 908 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.strengthening-named-stlc" time="0.1965"><system-out>held on 261 cases, 248 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.strengthening-stlc" time="0.3127"><system-out>held on 981 cases, 923 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.substitution-named-stlc" time="0.6412"><system-out>held on 1,000 cases, 997 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.substitution-stlc" time="0.4281"><system-out>held on 973 cases, 960 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.preservation-stlc" time="0.2092"><system-out>held on 373 cases, 328 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.progress-stlc" time="0.3746"><system-out>held on 978 cases, 616 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.bool-inversion-stlc" time="0.2416"><system-out>held on 700 cases, 414 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="L.determinism-stlc" time="0.1807"><system-out>held on 389 cases, 316 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T1-stlc" time="0.3727"><system-out>held on 401 cases, 401 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T2-stlc" time="0.7633"><system-out>held on 1,158 cases, 1,151 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="C1-stlc" time="0.7353"><system-out>held on 1,158 cases, 1,148 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T3-stlc" time="0.6472"><system-out>held on 300 cases, 300 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T4-stlc" time="0.7433"><system-out>held on 200 cases, 200 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T5.1-stlc" time="0.3893"><system-out>held on 395 cases, 395 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T5.2-stlc" time="0.3578"><system-out>held on 437 cases, 437 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T6-stlc" time="0.7066"><system-out>held on 304 cases, 303 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T7.1-stlc" time="0.7499"><system-out>held on 334 cases, 334 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T7.2-stlc" time="1.0443"><system-out>held on 371 cases, 371 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T8-stlc" time="0.4682"><system-out>held on 402 cases, 402 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T9-stlc" time="0.743"><system-out>held on 394 cases, 394 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T10.1-stlc" time="0.4536"><system-out>held on 375 cases, 375 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T10.2-stlc" time="0.4487"><system-out>held on 268 cases, 268 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T10.3-stlc" time="0.4337"><system-out>held on 261 cases, 261 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T10.4-stlc" time="0.8213"><system-out>held on 200 cases, 200 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T11-stlc" time="0.9785"><system-out>held on 417 cases, 417 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T12-stlc" time="0.548"><system-out>held on 422 cases, 420 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T13.1-stlc" time="0.2053"><system-out>held on 483 cases, 483 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T13.2-stlc" time="0.2293"><system-out>held on 485 cases, 485 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T13.3-stlc" time="0.22"><system-out>held on 467 cases, 467 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T13.4-stlc" time="0.3244"><system-out>held on 471 cases, 471 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T13.5-stlc" time="0.2684"><system-out>held on 333 cases, 333 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T13.6-stlc" time="0.2364"><system-out>held on 363 cases, 363 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T14.1-stlc" time="0.722"><system-out>held on 306 cases, 306 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T14.2-stlc" time="0.7263"><system-out>held on 320 cases, 319 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T14.3-stlc" time="0.554"><system-out>held on 313 cases, 311 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T14.4-stlc" time="0.2056"><system-out>held on 316 cases, 289 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T14.5-stlc" time="0.7247"><system-out>held on 334 cases, 334 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T14.6-stlc" time="0.8466"><system-out>held on 321 cases, 321 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T15.1-stlc" time="0.2649"><system-out>held on 1,000 cases, 897 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T15.2-stlc" time="0.2274"><system-out>held on 712 cases, 653 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T15.3-stlc" time="0.2334"><system-out>held on 655 cases, 590 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T16.1-stlc" time="0.2676"><system-out>held on 730 cases, 673 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T16.2-stlc" time="0.3378"><system-out>held on 748 cases, 694 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T16.3-stlc" time="0.3035"><system-out>held on 720 cases, 710 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T16.4-stlc" time="0.3088"><system-out>held on 686 cases, 682 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T16.5-stlc" time="0.0558"><system-out>held on 334 cases, 295 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T16.6-stlc" time="0.0566"><system-out>held on 335 cases, 297 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T17-stlc" time="0.3082"><system-out>held on 492 cases, 488 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T18.1-stlc" time="0.3067"><system-out>held on 493 cases, 486 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T18.2-stlc" time="0.3189"><system-out>held on 491 cases, 486 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T18.3-stlc" time="0.3866"><system-out>held on 494 cases, 492 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T18.4-stlc" time="0.3262"><system-out>held on 490 cases, 490 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T18.5-stlc" time="0.1882"><system-out>held on 371 cases, 347 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T18.6-stlc" time="0.1941"><system-out>held on 300 cases, 263 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T19.1-stlc" time="0.1713"><system-out>held on 1,000 cases, 867 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T19.2-stlc" time="0.1757"><system-out>held on 637 cases, 548 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T19.3-stlc" time="0.1788"><system-out>held on 663 cases, 620 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T20.1-stlc" time="0.2047"><system-out>held on 719 cases, 703 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T20.2-stlc" time="0.197"><system-out>held on 725 cases, 717 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T20.3-stlc" time="0.2017"><system-out>held on 698 cases, 649 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T20.4-stlc" time="0.0965"><system-out>held on 355 cases, 323 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T20.5-stlc" time="0.0529"><system-out>held on 312 cases, 270 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T21-stlc" time="0.2415"><system-out>held on 545 cases, 539 of them distinct</system-out></testcase>
<testcase classname="pirouette.stlc" name="T22-stlc" time="0.2714"><system-out>held on 353 cases, 348 of them distinct</system-out></testcase>
</testsuite>
<testsuite name="unityped" tests="82" failures="0" errors="0" time="25.533" skipped="5">
<properties>
<property name="settings" value="profile default; seed 0; pirouette-check 0.1.0, hypothesis 6.177.1, pytest 9.2.0, pytest-xdist 3.9.0, python 3.11.7"/>
<property name="status" value="complete"/>
<property name="caveats" value="Testing is not proof: a claim that held did so on the cases counted here. The errata concern the printed text of the report, not the authors&#39; Coq proofs."/>
</properties>
<testcase classname="pirouette.unityped" name="L.generator-unityped" time="0.062"><system-out>held on 500 cases, 404 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.subst-var-unityped" time="0.3427"><system-out>held on 1,000 cases, 648 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.subst-identity-unityped" time="0.1876"><system-out>held on 1,000 cases, 715 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.rename-unityped" time="0.2681"><system-out>held on 1,000 cases, 914 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.subst-compose-unityped" time="0.5457"><system-out>held on 1,000 cases, 1,000 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.subst-extensional-unityped" time="0.6378"><system-out>held on 1,000 cases, 949 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.subst-commute-unityped" time="0.3956"><system-out>held on 469 cases, 469 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.closed-var-unityped" time="0.012"><system-out>held on 1,000 cases, 254 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.free-variables-unityped" time="0.3825"><system-out>held on 647 cases, 645 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.values-closed-unityped" time="0.1019"><system-out>held on 203 cases, 77 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.values-stop-unityped" time="0.1043"><system-out>held on 206 cases, 81 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.booleans-unityped" time="0.1184"><system-out>held on 1,000 cases, 5 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.unique-typing-unityped" time="0.1541"><system-out>held on 1,000 cases, 796 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.var-unityped" time="0.0985"><system-out>held on 374 cases, 10 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.extensionality-unityped" time="0.1456"><system-out>held on 1,000 cases, 764 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.exchange-unityped" time="0.1364"><system-out>held on 446 cases, 386 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.weakening-named-unityped" time="0.1668"><system-out>held on 1,000 cases, 779 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.weakening-unityped" time="0.1863"><system-out>held on 1,000 cases, 963 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.strengthening-named-unityped" time="0.1523"><system-out>held on 262 cases, 209 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.strengthening-unityped" time="0.1888"><system-out>held on 994 cases, 847 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.substitution-named-unityped" time="0.4596"><system-out>held on 1,000 cases, 994 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.substitution-unityped" time="0.4173"><system-out>held on 1,000 cases, 969 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.preservation-unityped" time="0.1617"><system-out>held on 366 cases, 315 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="L.progress-unityped" time="0.0"><skipped message="not applicable: unityped does not declare progress"/></testcase>
<testcase classname="pirouette.unityped" name="L.bool-inversion-unityped" time="0.0"><skipped message="not applicable: unityped does not declare bool-inversion"/></testcase>
<testcase classname="pirouette.unityped" name="L.determinism-unityped" time="0.1709"><system-out>held on 363 cases, 303 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T1-unityped" time="0.34"><system-out>held on 362 cases, 362 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T2-unityped" time="0.0"><skipped message="not applicable: unityped does not declare progress or bool-inversion"/></testcase>
<testcase classname="pirouette.unityped" name="C1-unityped" time="0.0"><skipped message="not applicable: unityped does not declare progress or bool-inversion"/></testcase>
<testcase classname="pirouette.unityped" name="T3-unityped" time="0.5947"><system-out>held on 333 cases, 333 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T4-unityped" time="1.1046"><system-out>held on 200 cases, 200 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T5.1-unityped" time="0.4473"><system-out>held on 348 cases, 348 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T5.2-unityped" time="0.3138"><system-out>held on 406 cases, 405 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T6-unityped" time="0.871"><system-out>held on 301 cases, 301 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T7.1-unityped" time="0.4991"><system-out>held on 312 cases, 312 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T7.2-unityped" time="0.7802"><system-out>held on 349 cases, 349 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T8-unityped" time="0.532"><system-out>held on 368 cases, 368 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T9-unityped" time="0.6516"><system-out>held on 343 cases, 343 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T10.1-unityped" time="0.4143"><system-out>held on 292 cases, 292 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T10.2-unityped" time="0.3993"><system-out>held on 216 cases, 216 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T10.3-unityped" time="0.5002"><system-out>held on 207 cases, 207 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T10.4-unityped" time="0.7008"><system-out>held on 200 cases, 200 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T11-unityped" time="0.6974"><system-out>held on 383 cases, 383 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T12-unityped" time="0.0"><skipped message="not applicable: unityped does not declare progress or bool-inversion"/></testcase>
<testcase classname="pirouette.unityped" name="T13.1-unityped" time="0.191"><system-out>held on 486 cases, 486 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T13.2-unityped" time="0.2954"><system-out>held on 484 cases, 484 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T13.3-unityped" time="0.1942"><system-out>held on 482 cases, 482 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T13.4-unityped" time="0.1994"><system-out>held on 493 cases, 493 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T13.5-unityped" time="0.1613"><system-out>held on 345 cases, 345 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T13.6-unityped" time="0.2754"><system-out>held on 321 cases, 321 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T14.1-unityped" time="0.7638"><system-out>held on 339 cases, 338 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T14.2-unityped" time="0.5802"><system-out>held on 334 cases, 331 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T14.3-unityped" time="0.5447"><system-out>held on 336 cases, 335 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T14.4-unityped" time="0.2549"><system-out>held on 307 cases, 281 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T14.5-unityped" time="0.6418"><system-out>held on 326 cases, 326 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T14.6-unityped" time="0.6136"><system-out>held on 322 cases, 322 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T15.1-unityped" time="0.2545"><system-out>held on 1,000 cases, 900 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T15.2-unityped" time="0.2288"><system-out>held on 701 cases, 644 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T15.3-unityped" time="0.2363"><system-out>held on 628 cases, 586 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T16.1-unityped" time="0.2884"><system-out>held on 715 cases, 661 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T16.2-unityped" time="0.244"><system-out>held on 700 cases, 648 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T16.3-unityped" time="0.396"><system-out>held on 705 cases, 695 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T16.4-unityped" time="0.3666"><system-out>held on 703 cases, 700 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T16.5-unityped" time="0.0556"><system-out>held on 339 cases, 279 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T16.6-unityped" time="0.0671"><system-out>held on 329 cases, 283 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T17-unityped" time="0.3111"><system-out>held on 519 cases, 517 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T18.1-unityped" time="0.3576"><system-out>held on 486 cases, 475 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T18.2-unityped" time="0.3856"><system-out>held on 492 cases, 482 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T18.3-unityped" time="0.5426"><system-out>held on 494 cases, 493 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T18.4-unityped" time="0.3271"><system-out>held on 489 cases, 489 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T18.5-unityped" time="0.2072"><system-out>held on 364 cases, 328 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T18.6-unityped" time="0.1949"><system-out>held on 301 cases, 255 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T19.1-unityped" time="0.1836"><system-out>held on 1,000 cases, 880 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T19.2-unityped" time="0.1962"><system-out>held on 640 cases, 564 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T19.3-unityped" time="0.1911"><system-out>held on 664 cases, 605 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T20.1-unityped" time="0.2123"><system-out>held on 697 cases, 691 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T20.2-unityped" time="0.2139"><system-out>held on 696 cases, 692 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T20.3-unityped" time="0.2277"><system-out>held on 701 cases, 656 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T20.4-unityped" time="0.1148"><system-out>held on 345 cases, 321 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T20.5-unityped" time="0.0733"><system-out>held on 319 cases, 275 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T21-unityped" time="0.2443"><system-out>held on 522 cases, 513 of them distinct</system-out></testcase>
<testcase classname="pirouette.unityped" name="T22-unityped" time="0.2536"><system-out>held on 347 cases, 346 of them distinct</system-out></testcase>
</testsuite>
<testsuite name="miniml" tests="82" failures="0" errors="0" time="27.472" skipped="0">
<properties>
<property name="settings" value="profile default; seed 0; pirouette-check 0.1.0, hypothesis 6.177.1, pytest 9.2.0, pytest-xdist 3.9.0, python 3.11.7"/>
<property name="status" value="complete"/>
<property name="caveats" value="Testing is not proof: a claim that held did so on the cases counted here. The errata concern the printed text of the report, not the authors&#39; Coq proofs."/>
</properties>
<testcase classname="pirouette.miniml" name="L.generator-miniml" time="0.0622"><system-out>held on 500 cases, 487 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.subst-var-miniml" time="0.3613"><system-out>held on 1,000 cases, 703 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.subst-identity-miniml" time="0.2554"><system-out>held on 1,000 cases, 857 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.rename-miniml" time="0.2436"><system-out>held on 1,000 cases, 928 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.subst-compose-miniml" time="0.4152"><system-out>held on 1,000 cases, 999 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.subst-extensional-miniml" time="0.6489"><system-out>held on 1,000 cases, 977 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.subst-commute-miniml" time="0.3498"><system-out>held on 532 cases, 532 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.closed-var-miniml" time="0.0192"><system-out>held on 1,000 cases, 253 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.free-variables-miniml" time="0.3066"><system-out>held on 762 cases, 759 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.values-closed-miniml" time="0.1233"><system-out>held on 200 cases, 103 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.values-stop-miniml" time="0.1264"><system-out>held on 206 cases, 125 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.booleans-miniml" time="0.1926"><system-out>held on 1,000 cases, 381 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.unique-typing-miniml" time="0.1781"><system-out>held on 933 cases, 883 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.var-miniml" time="0.1304"><system-out>held on 379 cases, 323 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.extensionality-miniml" time="0.2102"><system-out>held on 931 cases, 887 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.exchange-miniml" time="0.1513"><system-out>held on 442 cases, 439 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.weakening-named-miniml" time="0.2047"><system-out>held on 924 cases, 907 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.weakening-miniml" time="0.244"><system-out>held on 904 cases, 899 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.strengthening-named-miniml" time="0.1464"><system-out>held on 365 cases, 362 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.strengthening-miniml" time="0.2685"><system-out>held on 932 cases, 924 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.substitution-named-miniml" time="0.4112"><system-out>held on 1,000 cases, 998 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.substitution-miniml" time="0.3768"><system-out>held on 937 cases, 935 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.preservation-miniml" time="0.2726"><system-out>held on 452 cases, 447 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.progress-miniml" time="0.2743"><system-out>held on 970 cases, 802 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.bool-inversion-miniml" time="0.175"><system-out>held on 485 cases, 376 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="L.determinism-miniml" time="0.1823"><system-out>held on 488 cases, 474 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T1-miniml" time="0.3106"><system-out>held on 414 cases, 414 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T2-miniml" time="0.689"><system-out>held on 1,174 cases, 1,170 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="C1-miniml" time="0.8056"><system-out>held on 1,161 cases, 1,156 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T3-miniml" time="0.6724"><system-out>held on 309 cases, 309 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T4-miniml" time="0.595"><system-out>held on 213 cases, 213 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T5.1-miniml" time="0.3709"><system-out>held on 399 cases, 399 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T5.2-miniml" time="0.4304"><system-out>held on 452 cases, 452 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T6-miniml" time="0.6463"><system-out>held on 292 cases, 290 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T7.1-miniml" time="0.5488"><system-out>held on 334 cases, 334 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T7.2-miniml" time="0.9714"><system-out>held on 360 cases, 360 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T8-miniml" time="0.5509"><system-out>held on 405 cases, 405 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T9-miniml" time="0.7586"><system-out>held on 403 cases, 403 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T10.1-miniml" time="0.4445"><system-out>held on 404 cases, 403 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T10.2-miniml" time="0.4785"><system-out>held on 286 cases, 286 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T10.3-miniml" time="0.4553"><system-out>held on 284 cases, 284 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T10.4-miniml" time="0.817"><system-out>held on 202 cases, 202 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T11-miniml" time="0.8161"><system-out>held on 421 cases, 421 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T12-miniml" time="0.4467"><system-out>held on 421 cases, 420 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T13.1-miniml" time="0.2103"><system-out>held on 472 cases, 472 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T13.2-miniml" time="0.2687"><system-out>held on 476 cases, 476 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T13.3-miniml" time="0.2089"><system-out>held on 477 cases, 477 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T13.4-miniml" time="0.2419"><system-out>held on 484 cases, 484 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T13.5-miniml" time="0.1879"><system-out>held on 364 cases, 364 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T13.6-miniml" time="0.1852"><system-out>held on 382 cases, 382 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T14.1-miniml" time="0.5501"><system-out>held on 329 cases, 329 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T14.2-miniml" time="0.6121"><system-out>held on 331 cases, 330 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T14.3-miniml" time="0.5141"><system-out>held on 323 cases, 321 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T14.4-miniml" time="0.1981"><system-out>held on 307 cases, 288 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T14.5-miniml" time="0.635"><system-out>held on 312 cases, 312 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T14.6-miniml" time="0.5684"><system-out>held on 326 cases, 326 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T15.1-miniml" time="0.247"><system-out>held on 1,000 cases, 883 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T15.2-miniml" time="0.2239"><system-out>held on 688 cases, 646 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T15.3-miniml" time="0.2459"><system-out>held on 637 cases, 591 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T16.1-miniml" time="0.2893"><system-out>held on 684 cases, 640 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T16.2-miniml" time="0.2799"><system-out>held on 702 cases, 647 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T16.3-miniml" time="0.3323"><system-out>held on 711 cases, 700 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T16.4-miniml" time="0.2856"><system-out>held on 703 cases, 702 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T16.5-miniml" time="0.0607"><system-out>held on 296 cases, 262 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T16.6-miniml" time="0.0512"><system-out>held on 318 cases, 268 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T17-miniml" time="0.3589"><system-out>held on 483 cases, 480 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T18.1-miniml" time="0.291"><system-out>held on 492 cases, 485 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T18.2-miniml" time="0.3387"><system-out>held on 496 cases, 491 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T18.3-miniml" time="0.3672"><system-out>held on 496 cases, 496 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T18.4-miniml" time="0.3244"><system-out>held on 494 cases, 494 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T18.5-miniml" time="0.257"><system-out>held on 376 cases, 365 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T18.6-miniml" time="0.1965"><system-out>held on 297 cases, 279 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T19.1-miniml" time="0.1624"><system-out>held on 1,000 cases, 891 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T19.2-miniml" time="0.1699"><system-out>held on 630 cases, 572 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T19.3-miniml" time="0.1721"><system-out>held on 662 cases, 613 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T20.1-miniml" time="0.2067"><system-out>held on 716 cases, 712 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T20.2-miniml" time="0.2286"><system-out>held on 734 cases, 728 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T20.3-miniml" time="0.2075"><system-out>held on 728 cases, 677 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T20.4-miniml" time="0.1004"><system-out>held on 379 cases, 345 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T20.5-miniml" time="0.0573"><system-out>held on 337 cases, 298 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T21-miniml" time="0.2497"><system-out>held on 549 cases, 544 of them distinct</system-out></testcase>
<testcase classname="pirouette.miniml" name="T22-miniml" time="0.2493"><system-out>held on 387 cases, 384 of them distinct</system-out></testcase>
</testsuite>
<testsuite name="coin" tests="82" failures="0" errors="0" time="24.982" skipped="2">
<properties>
<property name="settings" value="profile default; seed 0; pirouette-check 0.1.0, hypothesis 6.177.1, pytest 9.2.0, pytest-xdist 3.9.0, python 3.11.7"/>
<property name="status" value="complete"/>
<property name="caveats" value="Testing is not proof: a claim that held did so on the cases counted here. The errata concern the printed text of the report, not the authors&#39; Coq proofs."/>
</properties>
<testcase classname="pirouette.coin" name="L.generator-coin" time="0.034"><system-out>held on 500 cases, 446 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.subst-var-coin" time="0.21"><system-out>held on 1,000 cases, 690 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.subst-identity-coin" time="0.2004"><system-out>held on 1,000 cases, 770 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.rename-coin" time="0.138"><system-out>held on 1,000 cases, 920 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.subst-compose-coin" time="0.2837"><system-out>held on 1,000 cases, 999 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.subst-extensional-coin" time="0.3755"><system-out>held on 1,000 cases, 960 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.subst-commute-coin" time="0.2382"><system-out>held on 518 cases, 518 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.closed-var-coin" time="0.0122"><system-out>held on 1,000 cases, 249 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.free-variables-coin" time="0.2448"><system-out>held on 713 cases, 711 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.values-closed-coin" time="0.1556"><system-out>held on 200 cases, 34 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.values-stop-coin" time="0.135"><system-out>held on 200 cases, 29 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.booleans-coin" time="0.0887"><system-out>held on 1,000 cases, 31 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.unique-typing-coin" time="0.16"><system-out>held on 978 cases, 864 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.var-coin" time="0.0759"><system-out>held on 373 cases, 88 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.extensionality-coin" time="0.1206"><system-out>held on 975 cases, 858 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.exchange-coin" time="0.0984"><system-out>held on 445 cases, 417 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.weakening-named-coin" time="0.1443"><system-out>held on 984 cases, 896 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.weakening-coin" time="0.1487"><system-out>held on 934 cases, 888 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.strengthening-named-coin" time="0.1484"><system-out>held on 375 cases, 353 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.strengthening-coin" time="0.1869"><system-out>held on 982 cases, 926 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.substitution-named-coin" time="0.2726"><system-out>held on 1,000 cases, 999 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.substitution-coin" time="0.2446"><system-out>held on 987 cases, 971 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.preservation-coin" time="0.1423"><system-out>held on 511 cases, 468 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.progress-coin" time="0.1896"><system-out>held on 994 cases, 742 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.bool-inversion-coin" time="0.1325"><system-out>held on 655 cases, 462 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="L.determinism-coin" time="0.0"><skipped message="not applicable: coin does not declare determinism"/></testcase>
<testcase classname="pirouette.coin" name="T1-coin" time="0.4056"><system-out>held on 402 cases, 402 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T2-coin" time="0.6283"><system-out>held on 1,203 cases, 1,198 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="C1-coin" time="0.8309"><system-out>held on 1,183 cases, 1,179 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T3-coin" time="0.5091"><system-out>held on 312 cases, 312 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T4-coin" time="0.8128"><system-out>held on 200 cases, 200 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T5.1-coin" time="0.5598"><system-out>held on 391 cases, 390 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T5.2-coin" time="0.9534"><system-out>held on 440 cases, 440 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T6-coin" time="0.6419"><system-out>held on 288 cases, 286 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T7.1-coin" time="0.6248"><system-out>held on 371 cases, 371 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T7.2-coin" time="0.8402"><system-out>held on 375 cases, 375 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T8-coin" time="0.5755"><system-out>held on 421 cases, 421 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T9-coin" time="0.5544"><system-out>held on 390 cases, 390 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T10.1-coin" time="0.5299"><system-out>held on 400 cases, 400 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T10.2-coin" time="0.4659"><system-out>held on 262 cases, 262 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T10.3-coin" time="0.4658"><system-out>held on 283 cases, 283 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T10.4-coin" time="0.7344"><system-out>held on 200 cases, 200 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T11-coin" time="0.6459"><system-out>held on 407 cases, 406 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T12-coin" time="0.607"><system-out>held on 433 cases, 430 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T13.1-coin" time="0.245"><system-out>held on 483 cases, 483 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T13.2-coin" time="0.2182"><system-out>held on 481 cases, 481 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T13.3-coin" time="0.2738"><system-out>held on 474 cases, 474 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T13.4-coin" time="0.2719"><system-out>held on 469 cases, 469 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T13.5-coin" time="0.2384"><system-out>held on 368 cases, 368 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T13.6-coin" time="0.2234"><system-out>held on 369 cases, 369 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T14.1-coin" time="0.7284"><system-out>held on 297 cases, 294 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T14.2-coin" time="0.5409"><system-out>held on 311 cases, 309 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T14.3-coin" time="0.5158"><system-out>held on 314 cases, 314 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T14.4-coin" time="0.205"><system-out>held on 289 cases, 276 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T14.5-coin" time="0.5528"><system-out>held on 340 cases, 340 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T14.6-coin" time="0.5358"><system-out>held on 331 cases, 331 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T15.1-coin" time="0.186"><system-out>held on 1,000 cases, 891 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T15.2-coin" time="0.1953"><system-out>held on 672 cases, 624 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T15.3-coin" time="0.1981"><system-out>held on 667 cases, 613 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T16.1-coin" time="0.2443"><system-out>held on 671 cases, 626 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T16.2-coin" time="0.2783"><system-out>held on 715 cases, 664 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T16.3-coin" time="0.2258"><system-out>held on 705 cases, 696 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T16.4-coin" time="0.2254"><system-out>held on 674 cases, 669 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T16.5-coin" time="0.0548"><system-out>held on 311 cases, 271 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T16.6-coin" time="0.0509"><system-out>held on 308 cases, 261 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T17-coin" time="0.0"><skipped message="not applicable: coin does not declare determinism"/></testcase>
<testcase classname="pirouette.coin" name="T18.1-coin" time="0.27"><system-out>held on 492 cases, 481 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T18.2-coin" time="0.3134"><system-out>held on 491 cases, 484 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T18.3-coin" time="0.3354"><system-out>held on 494 cases, 494 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T18.4-coin" time="0.2911"><system-out>held on 491 cases, 491 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T18.5-coin" time="0.1793"><system-out>held on 337 cases, 318 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T18.6-coin" time="0.1789"><system-out>held on 284 cases, 271 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T19.1-coin" time="0.1449"><system-out>held on 1,000 cases, 881 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T19.2-coin" time="0.1458"><system-out>held on 619 cases, 554 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T19.3-coin" time="0.1561"><system-out>held on 653 cases, 596 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T20.1-coin" time="0.1787"><system-out>held on 735 cases, 722 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T20.2-coin" time="0.1882"><system-out>held on 754 cases, 749 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T20.3-coin" time="0.186"><system-out>held on 696 cases, 640 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T20.4-coin" time="0.0813"><system-out>held on 360 cases, 327 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T20.5-coin" time="0.0474"><system-out>held on 311 cases, 264 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T21-coin" time="0.2846"><system-out>held on 553 cases, 545 of them distinct</system-out></testcase>
<testcase classname="pirouette.coin" name="T22-coin" time="0.2264"><system-out>held on 377 cases, 376 of them distinct</system-out></testcase>
</testsuite>
<testsuite name="errata" tests="25" failures="0" errors="0" time="1.122" skipped="0">
<properties>
<property name="settings" value="profile default; seed 0; pirouette-check 0.1.0, hypothesis 6.177.1, pytest 9.2.0, pytest-xdist 3.9.0, python 3.11.7"/>
<property name="status" value="complete"/>
<property name="caveats" value="Testing is not proof: a claim that held did so on the cases counted here. The errata concern the printed text of the report, not the authors&#39; Coq proofs."/>
</properties>
<testcase classname="pirouette.errata" name="R1-T8-miniml" time="0.0347"><system-out>refuted, by a counterexample of size 7; the repair holds on it
C = if A.true then (let A.x0 := A.true in A.true) else (let A.x0 := A.true in A.true)
locs = {A}
✗ the location&#39;s program cannot take its part of the step
  step: DefLocal(A, true)
  at: A
  program: if true then (let ret(x0) := ret(true) in ret(true)) else (let ret(x0) := ret(true) in ret(true))
  expected: ι-sync  to  if true then ret(true) else ret(true)
  found: ι  to  let ret(x0) := ret(true) in ret(true)</system-out></testcase>
<testcase classname="pirouette.errata" name="R1-T9-miniml" time="0.0369"><system-out>refuted, by a counterexample of size 4; the repair holds on it
C = B[R] ~&gt; A; let A.x0 := A.true in B.true
locs = {A, B}
✗ the system cannot follow the step
  step: DefLocal(A, true)
  system: A ▷ allow B choice | R =&gt; (let ret(x0) := ret(true) in ())  ‖  B ▷ choose R for A; (fun F0(X1) := ret(true)) ()
  expected: ι-sync  to  A ▷ allow B choice | R =&gt; ()  ‖  B ▷ choose R for A; ret(true)
  found: B[R] ~&gt; A  to  A ▷ let ret(x0) := ret(true) in ()  ‖  B ▷ (fun F0(X1) := ret(true)) ()</system-out></testcase>
<testcase classname="pirouette.errata" name="R2-T9-miniml" time="0.0244"><system-out>refuted, by a counterexample of size 2; the repair holds on it
C = A.(72 + 3) @ A.true
locs = {A}
✗ the system cannot follow the step
  step: Fun(Done(A, (72 + 3), 75))
  system: A ▷ ret(72 + 3) @ true
  expected: ι  to  A ▷ ret(75) @ true
  found: none</system-out></testcase>
<testcase classname="pirouette.errata" name="R2-T12-miniml" time="0.0268"><system-out>refuted, by a counterexample of size 7; the repair holds on it
C = let B.x0 := (if A.true then (A[L] ~&gt; B; B.true) else (A[R] ~&gt; B; B.true)) in A.true
locs = {A, B}
✗ the system deadlocks
  expected: a step, or a value at every location
  found: A ▷ (fun F0(X1) := ret(true)) (if true then (choose L for B; ()) else (choose R for B; ()))  ‖  B ▷ let ret(x0) := (allow A choice | L =&gt; ret(true) | R =&gt; ret(true)) in ()</system-out></testcase>
<testcase classname="pirouette.errata" name="R3-T8-miniml" time="0.0553"><system-out>refuted, by a counterexample of size 3; the repair holds on it
C = (fun F0(A.x0) := F0) @ A.true
locs = {A}
✗ the location&#39;s program cannot take its part of the step
  step: AppLocal(A, true)
  at: A
  program: (fun F0(x0) := F0) @ true
  expected: ι-sync  to  fun F0(x0) := F0
  found: ι-sync  to  F</system-out></testcase>
<testcase classname="pirouette.errata" name="R3-T9-miniml" time="0.0542"><system-out>refuted, by a counterexample of size 3; the repair holds on it
C = (fun F0(A.x0) := F0) @ A.true
locs = {A}
✗ the system cannot follow the step
  step: AppLocal(A, true)
  system: A ▷ (fun F0(x0) := F0) @ true
  expected: ι-sync  to  A ▷ fun F0(x0) := F0
  found: ι-sync  to  A ▷ F</system-out></testcase>
<testcase classname="pirouette.errata" name="R3-T11-miniml" time="0.0225"><system-out>refuted, by a counterexample of size 3; the repair holds on it
C = (fun F0(A.x0) := F0) @ A.true
locs = {A}
✗ the choreography cannot follow the step
  step: ι-sync
  system: A ▷ (fun F0(x0) := F0) @ true
  expected: A ▷ F
  found: ι-sync  to  A ▷ fun F0(x0) := F0</system-out></testcase>
<testcase classname="pirouette.errata" name="R3-T12-miniml" time="0.0298"><system-out>refuted, by a counterexample of size 8; the repair holds on it
C = (fun F0(B.x0 : bool) : A.(bool -&gt; bool * bool) := if B.x0 then (B[L] ~&gt; A; F0 @ B.false) else (B[R] ~&gt; A; A.(fun (a0 : bool) =&gt; (a0, false)))) @ B.true
locs = {A, B}
step 1, ι-sync:  A ▷ allow B choice | L =&gt; F () | R =&gt; ret(fun (a0 : bool) =&gt; (a0, false))  ‖  B ▷ if true then (choose L for A; F @ false) else (choose R for A; ())
step 2, ι:  A ▷ allow B choice | L =&gt; F () | R =&gt; ret(fun (a0 : bool) =&gt; (a0, false))  ‖  B ▷ choose L for A; F @ false
step 3, B[L] ~&gt; A:  A ▷ F ()  ‖  B ▷ F @ false
✗ the system deadlocks
  expected: a step, or a value at every location
  found: A ▷ F ()  ‖  B ▷ F @ false</system-out></testcase>
<testcase classname="pirouette.errata" name="R4-T5.1-miniml" time="0.0884"><system-out>refuted, by a counterexample of size 7; the repair holds on it
C = if B.true then (if A.true then B.true else B.true) else (if A.false then B.true else B.true)
✗ no equivalence-based step matches this weak step
  step: IfT(A)
  expected: if B.true then B.true else B.true
  found: if A.true then B.true else B.true</system-out></testcase>
<testcase classname="pirouette.errata" name="R5-T8-miniml" time="0.0421"><system-out>refuted, by a counterexample of size 2; the repair holds on it
C = B[L] ~&gt; A; A.true
locs = {A}
✗ a location outside the step has a new program that is not ≤ND its old one
  step: IfT(B)
  at: A
  expected: allow B choice | L =&gt; ret(true)
  found: ret(true)</system-out></testcase>
<testcase classname="pirouette.errata" name="R5-T9-miniml" time="0.0247"><system-out>refuted, by a counterexample of size 2; the repair holds on it
C = A[L] ~&gt; B; Y0
locs = {A, B}
✗ the system cannot follow the step
  step: IfT(A)
  system: A ▷ choose L for B; Y0  ‖  B ▷ allow A choice | L =&gt; Y0
  expected: ι  to  A ▷ Y0  ‖  B ▷ Y0
  found: A[L] ~&gt; B  to  A ▷ Y0  ‖  B ▷ Y0</system-out></testcase>
<testcase classname="pirouette.errata" name="R6-T5.1-miniml" time="0.0294"><system-out>refuted, by a counterexample of size 3; the repair holds on it
C = (fun F0(A.x0) := F0) @ A.true
✗ no equivalence-based step matches this weak step
  step: AppLocal(A, true)
  expected: fun F0(A.x0) := F0
  found: F</system-out></testcase>
<testcase classname="pirouette.errata" name="R6-T5.2-miniml" time="0.0586"><system-out>refuted, by a counterexample of size 4; the repair holds on it
C = (fun F0(X1) := X1) A.true
✗ no weak step matches this equivalence-based step
  expected: Y1
  found: AppGlobal  to  A.true</system-out></testcase>
<testcase classname="pirouette.errata" name="S1-T12-miniml" time="0.0535"><system-out>refuted, by a counterexample of size 2; the repaired claim rules it out (not LN(C) ⊆ 𝔏 ≠ ∅)
C = A[L] ~&gt; B; A.true
locs = {B}
✗ the system deadlocks
  expected: a step, or a value at every location
  found: B ▷ allow A choice | L =&gt; ()</system-out></testcase>
<testcase classname="pirouette.errata" name="S2-T20.4-miniml" time="0.0111"><system-out>refuted, by a counterexample of size 9; the repaired claim rules it out (the merge is undefined)
E1 = allow A choice | R =&gt; ()
E2 = allow A choice | L =&gt; () | R =&gt; ()
E3 = allow A choice | L =&gt; ret(true)
E4 = allow A choice | L =&gt; ret(true)
✗ E1 ⊔ E3 is defined, but E2 ⊔ E4 is not
  left: allow A choice | L =&gt; ret(true) | R =&gt; ()
  right: undefined
  expected: left ≤ND right
  found: it is not</system-out></testcase>
<testcase classname="pirouette.errata" name="S3-T17-coin" time="0.0259"><system-out>refuted, by a counterexample of size 4; the repaired claim rules it out (coin does not declare determinism)
E1 = send flip to A; ()
E2 = send flip to A; ()
v = true
✗ the merge does not step to the merge of the reducts
  step: ι
  left: send false to A; ()
  right: send true to A; ()
  expected: ι  to  undefined
  found: ι  to  send false to A; (); or ι  to  send true to A; ()</system-out></testcase>
<testcase classname="pirouette.errata" name="S4-T16.3-miniml" time="0.0544"><system-out>refuted, by a counterexample of size 2; the repaired claim rules it out (the merge is undefined)
E1 = ret(y1)
E2 = ret(false)
x = 1
e = false
✗ substituting and then merging is not merging and then substituting
  expected: undefined
  found: ret(false)</system-out></testcase>
<testcase classname="pirouette.errata" name="S4-T16.4-miniml" time="0.0481"><system-out>refuted, by a counterexample of size 3; the repaired claim rules it out (the merge is undefined)
E1 = Y0
E2 = ()
X = 0
E = ()
✗ substituting and then merging is not merging and then substituting
  expected: undefined
  found: ()</system-out></testcase>
<testcase classname="pirouette.errata" name="S4-T18.3-miniml" time="0.0369"><system-out>refuted, by a counterexample of size 4; the repaired claim rules it out (unprojectable)
C1 = if A.true then Y0 else Y1
X = 0
C2 = Y0
locs = {B}
✗ ⟦C1[X ↦ C2]⟧ is not ⟦C1⟧[X ↦ ⟦C2⟧]
  at: B
  expected: undefined
  found: Y0</system-out></testcase>
<testcase classname="pirouette.errata" name="S4-T18.4-miniml" time="0.1001"><system-out>refuted, by a counterexample of size 5; the repaired claim rules it out (unprojectable)
C = if B.true then Y0 @ A.y0 else Y0 @ A.(fun (a1 : bool option) =&gt; fun (a2 : bool) =&gt; a2)
l = A
x = 0
e = fun (a0 : bool option) =&gt; fun (a1 : bool) =&gt; a1
locs = {A}
✗ projection does not commute with [l | x ↦ e]
  at: A
  expected: undefined
  found: Y0 @ (fun (a0 : bool option) =&gt; fun (a1 : bool) =&gt; a1)</system-out></testcase>
<testcase classname="pirouette.errata" name="S5-T18.4-miniml" time="0.0365"><system-out>refuted, by a counterexample of size 1; the repair holds on it
C = A.true
l = A
x = 0
e = true
locs = {B}
✗ ⟦C[l | x ↦ e]⟧ elsewhere is not ⟦C⟧ at l
  at: B
  expected: ret(true)
  found: ()</system-out></testcase>
<testcase classname="pirouette.errata" name="S6-T7.1-miniml" time="0.029"><system-out>refuted, by a counterexample of size 9; the repaired claim rules it out (not ≤ND)
Π1 = A ▷ (fun F0(X1) := ()) ()
Π2 = A ▷ (fun F0(X1) := ()) ()  ‖  B ▷ ()
✗ Π2 cannot match Π1&#39;s step, up to ≤ND
  step: ι-sync
  expected: A ▷ ()
  found: none</system-out></testcase>
<testcase classname="pirouette.errata" name="S6-T7.2-miniml" time="0.1364"><system-out>refuted, by a counterexample of size 3; the repaired claim rules it out (not ≤ND)
C = A.true
locs = {B}
Π2 = A ▷ ret(1 &lt; 2)  ‖  B ▷ ()
✗ ⟦C⟧ cannot match Π2&#39;s step, up to ≤ND
  step: ι
  expected: A ▷ ret(true)  ‖  B ▷ ()
  found: none</system-out></testcase>
<testcase classname="pirouette.errata" name="S7-L.weakening-miniml" time="0.0142"><system-out>refuted, by a counterexample of size 1; the repair holds on it
γ = [int, bool -&gt; int]
ξ = [1]
e = y0
✗ e⟨ξ⟩ does not have e&#39;s type in γ∘ξ
  term: y1
  expected: int
  found: bool -&gt; int</system-out></testcase>
<testcase classname="pirouette.errata" name="S8-L.subst-commute-miniml" time="0.0478"><system-out>refuted, by a counterexample of size 3; the repaired claim rules it out (x = y)
e1 = y1
x = 1
e2 = true
y = 1
e3 = false
✗ e1[x ↦ e2][y ↦ e3] is not e1[y ↦ e3][x ↦ e2[y ↦ e3]]
  expected: false
  found: true</system-out></testcase>
</testsuite>
</testsuites>
