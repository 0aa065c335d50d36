<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-25T06:30:09.638990+00:00 by Eclipse SUMO netconvert 1.29.0
<netconvertConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/netconvertConfiguration.xsd">

    <input>
        <node-files value="arterial.nod.xml"/>
        <edge-files value="arterial.edg.xml"/>
    </input>

    <output>
        <output-file value="arterial.net.xml"/>
    </output>

    <processing>
        <offset.disable-normalization value="true"/>
    </processing>

    <tls_building>
        <tls.yellow.time value="4"/>
        <tls.allred.time value="3"/>
    </tls_building>

    <junctions>
        <no-turnarounds value="true"/>
    </junctions>

</netconvertConfiguration>
-->

<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="0.00,0.00" convBoundary="-350.00,-250.00,1570.00,250.00" origBoundary="-350.00,-250.00,1570.00,250.00" projParameter="!"/>

    <edge id=":A_0" function="internal">
        <lane id=":A_0_0" index="0" speed="9.70" length="21.35" shape="-1.60,19.60 -2.33,13.13 -4.50,8.50 -8.13,5.72 -13.20,4.80"/>
    </edge>
    <edge id=":A_1" function="internal">
        <lane id=":A_1_0" index="0" speed="13.89" length="39.20" shape="-1.60,19.60 -1.60,-19.60"/>
    </edge>
    <edge id=":A_2" function="internal">
        <lane id=":A_2_0" index="0" speed="11.78" length="8.15" shape="-1.60,19.60 -0.90,11.48"/>
    </edge>
    <edge id=":A_14" function="internal">
        <lane id=":A_14_0" index="0" speed="11.78" length="23.84" shape="-0.90,11.48 -0.67,8.93 2.10,1.30 6.73,-3.27 13.20,-4.80"/>
    </edge>
    <edge id=":A_3" function="internal">
        <lane id=":A_3_0" index="0" speed="9.11" length="18.71" shape="13.20,8.00 8.12,8.73 4.50,10.90 2.32,14.53 1.60,19.60"/>
    </edge>
    <edge id=":A_4" function="internal">
        <lane id=":A_4_0" index="0" speed="13.89" length="26.64" shape="13.20,8.00 4.87,7.50 -1.24,6.40 -6.73,5.30 -13.20,4.80"/>
        <lane id=":A_4_1" index="1" speed="13.89" length="26.64" shape="13.20,4.80 4.87,4.30 -1.24,3.20 -6.73,2.10 -13.20,1.60"/>
    </edge>
    <edge id=":A_6" function="internal">
        <lane id=":A_6_0" index="0" speed="11.28" length="10.43" shape="13.20,1.60 6.73,0.27 3.83,-2.21"/>
    </edge>
    <edge id=":A_15" function="internal">
        <lane id=":A_15_0" index="0" speed="11.28" length="18.79" shape="3.83,-2.21 2.10,-3.70 -0.67,-10.33 -1.60,-19.60"/>
    </edge>
    <edge id=":A_7" function="internal">
        <lane id=":A_7_0" index="0" speed="9.11" length="18.71" shape="1.60,-19.60 2.33,-14.53 4.50,-10.90 8.13,-8.73 13.20,-8.00"/>
    </edge>
    <edge id=":A_8" function="internal">
        <lane id=":A_8_0" index="0" speed="13.89" length="39.20" shape="1.60,-19.60 1.60,19.60"/>
    </edge>
    <edge id=":A_9" function="internal">
        <lane id=":A_9_0" index="0" speed="11.28" length="7.10" shape="1.60,-19.60 0.90,-12.54"/>
    </edge>
    <edge id=":A_16" function="internal">
        <lane id=":A_16_0" index="0" speed="11.28" length="22.11" shape="0.90,-12.54 0.67,-10.33 -2.10,-3.70 -6.73,0.28 -13.20,1.60"/>
    </edge>
    <edge id=":A_10" function="internal">
        <lane id=":A_10_0" index="0" speed="9.11" length="18.71" shape="-13.20,-8.00 -8.12,-8.73 -4.50,-10.90 -2.32,-14.53 -1.60,-19.60"/>
    </edge>
    <edge id=":A_11" function="internal">
        <lane id=":A_11_0" index="0" speed="13.89" length="26.40" shape="-13.20,-8.00 13.20,-8.00"/>
        <lane id=":A_11_1" index="1" speed="13.89" length="26.40" shape="-13.20,-4.80 13.20,-4.80"/>
    </edge>
    <edge id=":A_13" function="internal">
        <lane id=":A_13_0" index="0" speed="11.28" length="5.60" shape="-13.20,-1.60 -7.71,-0.48"/>
    </edge>
    <edge id=":A_17" function="internal">
        <lane id=":A_17_0" index="0" speed="11.28" length="23.61" shape="-7.71,-0.48 -6.73,-0.27 -2.10,3.70 0.67,10.33 1.60,19.60"/>
    </edge>
    <edge id=":A-B.bay_0" function="internal">
        <lane id=":A-B.bay_0_0" index="0" speed="13.89" length="8.27" shape="181.00,-8.00 189.00,-8.00"/>
        <lane id=":A-B.bay_0_1" index="1" speed="13.89" length="8.27" shape="181.00,-4.80 189.00,-4.80"/>
        <lane id=":A-B.bay_0_2" index="2" speed="13.89" length="8.27" shape="181.00,-4.80 183.46,-4.30 185.00,-3.20 186.54,-2.10 189.00,-1.60"/>
    </edge>
    <edge id=":B_0" function="internal">
        <lane id=":B_0_0" index="0" speed="9.11" length="18.71" shape="258.40,19.60 257.68,14.52 255.50,10.90 251.87,8.72 246.80,8.00"/>
    </edge>
    <edge id=":B_1" function="internal">
        <lane id=":B_1_0" index="0" speed="13.89" length="39.20" shape="258.40,19.60 258.40,-19.60"/>
    </edge>
    <edge id=":B_2" function="internal">
        <lane id=":B_2_0" index="0" speed="11.78" length="8.15" shape="258.40,19.60 259.10,11.48"/>
    </edge>
    <edge id=":B_14" function="internal">
        <lane id=":B_14_0" index="0" speed="11.78" length="23.84" shape="259.10,11.48 259.32,8.92 262.10,1.30 266.73,-3.28 273.20,-4.80"/>
    </edge>
    <edge id=":B_3" function="internal">
        <lane id=":B_3_0" index="0" speed="9.11" length="18.71" shape="273.20,8.00 268.13,8.72 264.50,10.90 262.33,14.53 261.60,19.60"/>
    </edge>
    <edge id=":B_4" function="internal">
        <lane id=":B_4_0" index="0" speed="13.89" length="26.40" shape="273.20,8.00 246.80,8.00"/>
        <lane id=":B_4_1" index="1" speed="13.89" length="26.40" shape="273.20,4.80 246.80,4.80"/>
    </edge>
    <edge id=":B_6" function="internal">
        <lane id=":B_6_0" index="0" speed="11.28" length="10.43" shape="273.20,1.60 266.72,0.27 263.83,-2.21"/>
    </edge>
    <edge id=":B_15" function="internal">
        <lane id=":B_15_0" index="0" speed="11.28" length="18.79" shape="263.83,-2.21 262.10,-3.70 259.32,-10.33 258.40,-19.60"/>
    </edge>
    <edge id=":B_7" function="internal">
        <lane id=":B_7_0" index="0" speed="9.11" length="18.71" shape="261.60,-19.60 262.32,-14.52 264.50,-10.90 268.12,-8.72 273.20,-8.00"/>
    </edge>
    <edge id=":B_8" function="internal">
        <lane id=":B_8_0" index="0" speed="13.89" length="39.20" shape="261.60,-19.60 261.60,19.60"/>
    </edge>
    <edge id=":B_9" function="internal">
        <lane id=":B_9_0" index="0" speed="11.78" length="8.15" shape="261.60,-19.60 260.90,-11.48"/>
    </edge>
    <edge id=":B_16" function="internal">
        <lane id=":B_16_0" index="0" speed="11.78" length="23.84" shape="260.90,-11.48 260.68,-8.93 257.90,-1.30 253.28,3.27 246.80,4.80"/>
    </edge>
    <edge id=":B_10" function="internal">
        <lane id=":B_10_0" index="0" speed="9.11" length="18.71" shape="246.80,-8.00 251.87,-8.72 255.50,-10.90 257.67,-14.53 258.40,-19.60"/>
    </edge>
    <edge id=":B_11" function="internal">
        <lane id=":B_11_0" index="0" speed="13.89" length="26.40" shape="246.80,-8.00 273.20,-8.00"/>
        <lane id=":B_11_1" index="1" speed="13.89" length="26.40" shape="246.80,-4.80 273.20,-4.80"/>
    </edge>
    <edge id=":B_13" function="internal">
        <lane id=":B_13_0" index="0" speed="11.28" length="10.43" shape="246.80,-1.60 253.28,-0.27 256.17,2.21"/>
    </edge>
    <edge id=":B_17" function="internal">
        <lane id=":B_17_0" index="0" speed="11.28" length="18.79" shape="256.17,2.21 257.90,3.70 260.68,10.33 261.60,19.60"/>
    </edge>
    <edge id=":B-A.bay_0" function="internal">
        <lane id=":B-A.bay_0_0" index="0" speed="13.89" length="8.27" shape="79.00,8.00 71.00,8.00"/>
        <lane id=":B-A.bay_0_1" index="1" speed="13.89" length="8.27" shape="79.00,4.80 71.00,4.80"/>
        <lane id=":B-A.bay_0_2" index="2" speed="13.89" length="8.27" shape="79.00,4.80 76.54,4.30 75.00,3.20 73.46,2.10 71.00,1.60"/>
    </edge>
    <edge id=":B-C.bay_0" function="internal">
        <lane id=":B-C.bay_0_0" index="0" speed="13.89" length="8.27" shape="521.00,-8.00 529.00,-8.00"/>
        <lane id=":B-C.bay_0_1" index="1" speed="13.89" length="8.27" shape="521.00,-4.80 529.00,-4.80"/>
        <lane id=":B-C.bay_0_2" index="2" speed="13.89" length="8.27" shape="521.00,-4.80 523.46,-4.30 525.00,-3.20 526.54,-2.10 529.00,-1.60"/>
    </edge>
    <edge id=":C_0" function="internal">
        <lane id=":C_0_0" index="0" speed="9.11" length="18.71" shape="598.40,19.60 597.67,14.52 595.50,10.90 591.88,8.72 586.80,8.00"/>
    </edge>
    <edge id=":C_1" function="internal">
        <lane id=":C_1_0" index="0" speed="13.89" length="39.20" shape="598.40,19.60 598.40,-19.60"/>
    </edge>
    <edge id=":C_2" function="internal">
        <lane id=":C_2_0" index="0" speed="11.78" length="8.15" shape="598.40,19.60 599.10,11.48"/>
    </edge>
    <edge id=":C_14" function="internal">
        <lane id=":C_14_0" index="0" speed="11.78" length="23.84" shape="599.10,11.48 599.33,8.93 602.10,1.30 606.72,-3.27 613.20,-4.80"/>
    </edge>
    <edge id=":C_3" function="internal">
        <lane id=":C_3_0" index="0" speed="9.11" length="18.71" shape="613.20,8.00 608.13,8.72 604.50,10.90 602.33,14.53 601.60,19.60"/>
    </edge>
    <edge id=":C_4" function="internal">
        <lane id=":C_4_0" index="0" speed="13.89" length="26.40" shape="613.20,8.00 586.80,8.00"/>
        <lane id=":C_4_1" index="1" speed="13.89" length="26.40" shape="613.20,4.80 586.80,4.80"/>
    </edge>
    <edge id=":C_6" function="internal">
        <lane id=":C_6_0" index="0" speed="11.28" length="10.43" shape="613.20,1.60 606.73,0.27 603.83,-2.21"/>
    </edge>
    <edge id=":C_15" function="internal">
        <lane id=":C_15_0" index="0" speed="11.28" length="18.79" shape="603.83,-2.21 602.10,-3.70 599.32,-10.33 598.40,-19.60"/>
    </edge>
    <edge id=":C_7" function="internal">
        <lane id=":C_7_0" index="0" speed="9.11" length="18.71" shape="601.60,-19.60 602.33,-14.52 604.50,-10.90 608.12,-8.72 613.20,-8.00"/>
    </edge>
    <edge id=":C_8" function="internal">
        <lane id=":C_8_0" index="0" speed="13.89" length="39.20" shape="601.60,-19.60 601.60,19.60"/>
    </edge>
    <edge id=":C_9" function="internal">
        <lane id=":C_9_0" index="0" speed="11.78" length="8.15" shape="601.60,-19.60 600.90,-11.48"/>
    </edge>
    <edge id=":C_16" function="internal">
        <lane id=":C_16_0" index="0" speed="11.78" length="23.84" shape="600.90,-11.48 600.67,-8.92 597.90,-1.30 593.28,3.28 586.80,4.80"/>
    </edge>
    <edge id=":C_10" function="internal">
        <lane id=":C_10_0" index="0" speed="9.11" length="18.71" shape="586.80,-8.00 591.87,-8.72 595.50,-10.90 597.67,-14.53 598.40,-19.60"/>
    </edge>
    <edge id=":C_11" function="internal">
        <lane id=":C_11_0" index="0" speed="13.89" length="26.40" shape="586.80,-8.00 613.20,-8.00"/>
        <lane id=":C_11_1" index="1" speed="13.89" length="26.40" shape="586.80,-4.80 613.20,-4.80"/>
    </edge>
    <edge id=":C_13" function="internal">
        <lane id=":C_13_0" index="0" speed="11.28" length="10.43" shape="586.80,-1.60 593.27,-0.27 596.17,2.21"/>
    </edge>
    <edge id=":C_17" function="internal">
        <lane id=":C_17_0" index="0" speed="11.28" length="18.79" shape="596.17,2.21 597.90,3.70 600.68,10.33 601.60,19.60"/>
    </edge>
    <edge id=":C-B.bay_0" function="internal">
        <lane id=":C-B.bay_0_0" index="0" speed="13.89" length="8.27" shape="339.00,8.00 331.00,8.00"/>
        <lane id=":C-B.bay_0_1" index="1" speed="13.89" length="8.27" shape="339.00,4.80 331.00,4.80"/>
        <lane id=":C-B.bay_0_2" index="2" speed="13.89" length="8.27" shape="339.00,4.80 336.54,4.30 335.00,3.20 333.46,2.10 331.00,1.60"/>
    </edge>
    <edge id=":C-D.bay_0" function="internal">
        <lane id=":C-D.bay_0_0" index="0" speed="13.89" length="8.27" shape="741.00,-8.00 749.00,-8.00"/>
        <lane id=":C-D.bay_0_1" index="1" speed="13.89" length="8.27" shape="741.00,-4.80 749.00,-4.80"/>
        <lane id=":C-D.bay_0_2" index="2" speed="13.89" length="8.27" shape="741.00,-4.80 743.46,-4.30 745.00,-3.20 746.54,-2.10 749.00,-1.60"/>
    </edge>
    <edge id=":D_0" function="internal">
        <lane id=":D_0_0" index="0" speed="9.11" length="18.71" shape="818.40,19.60 817.67,14.52 815.50,10.90 811.88,8.72 806.80,8.00"/>
    </edge>
    <edge id=":D_1" function="internal">
        <lane id=":D_1_0" index="0" speed="13.89" length="39.20" shape="818.40,19.60 818.40,-19.60"/>
    </edge>
    <edge id=":D_2" function="internal">
        <lane id=":D_2_0" index="0" speed="11.78" length="8.15" shape="818.40,19.60 819.10,11.48"/>
    </edge>
    <edge id=":D_14" function="internal">
        <lane id=":D_14_0" index="0" speed="11.78" length="23.84" shape="819.10,11.48 819.33,8.93 822.10,1.30 826.72,-3.27 833.20,-4.80"/>
    </edge>
    <edge id=":D_3" function="internal">
        <lane id=":D_3_0" index="0" speed="9.11" length="18.71" shape="833.20,8.00 828.13,8.72 824.50,10.90 822.33,14.53 821.60,19.60"/>
    </edge>
    <edge id=":D_4" function="internal">
        <lane id=":D_4_0" index="0" speed="13.89" length="26.40" shape="833.20,8.00 806.80,8.00"/>
        <lane id=":D_4_1" index="1" speed="13.89" length="26.40" shape="833.20,4.80 806.80,4.80"/>
    </edge>
    <edge id=":D_6" function="internal">
        <lane id=":D_6_0" index="0" speed="11.28" length="10.43" shape="833.20,1.60 826.73,0.27 823.83,-2.21"/>
    </edge>
    <edge id=":D_15" function="internal">
        <lane id=":D_15_0" index="0" speed="11.28" length="18.79" shape="823.83,-2.21 822.10,-3.70 819.32,-10.33 818.40,-19.60"/>
    </edge>
    <edge id=":D_7" function="internal">
        <lane id=":D_7_0" index="0" speed="9.11" length="18.71" shape="821.60,-19.60 822.33,-14.53 824.50,-10.90 828.12,-8.73 833.20,-8.00"/>
    </edge>
    <edge id=":D_8" function="internal">
        <lane id=":D_8_0" index="0" speed="13.89" length="39.20" shape="821.60,-19.60 821.60,19.60"/>
    </edge>
    <edge id=":D_9" function="internal">
        <lane id=":D_9_0" index="0" speed="11.78" length="8.15" shape="821.60,-19.60 820.90,-11.48"/>
    </edge>
    <edge id=":D_16" function="internal">
        <lane id=":D_16_0" index="0" speed="11.78" length="23.84" shape="820.90,-11.48 820.67,-8.93 817.90,-1.30 813.28,3.27 806.80,4.80"/>
    </edge>
    <edge id=":D_10" function="internal">
        <lane id=":D_10_0" index="0" speed="9.11" length="18.71" shape="806.80,-8.00 811.87,-8.72 815.50,-10.90 817.67,-14.53 818.40,-19.60"/>
    </edge>
    <edge id=":D_11" function="internal">
        <lane id=":D_11_0" index="0" speed="13.89" length="26.40" shape="806.80,-8.00 833.20,-8.00"/>
        <lane id=":D_11_1" index="1" speed="13.89" length="26.40" shape="806.80,-4.80 833.20,-4.80"/>
    </edge>
    <edge id=":D_13" function="internal">
        <lane id=":D_13_0" index="0" speed="11.28" length="10.43" shape="806.80,-1.60 813.27,-0.27 816.17,2.21"/>
    </edge>
    <edge id=":D_17" function="internal">
        <lane id=":D_17_0" index="0" speed="11.28" length="18.79" shape="816.17,2.21 817.90,3.70 820.68,10.33 821.60,19.60"/>
    </edge>
    <edge id=":D-C.bay_0" function="internal">
        <lane id=":D-C.bay_0_0" index="0" speed="13.89" length="8.27" shape="679.00,8.00 671.00,8.00"/>
        <lane id=":D-C.bay_0_1" index="1" speed="13.89" length="8.27" shape="679.00,4.80 671.00,4.80"/>
        <lane id=":D-C.bay_0_2" index="2" speed="13.89" length="8.27" shape="679.00,4.80 676.54,4.30 675.00,3.20 673.46,2.10 671.00,1.60"/>
    </edge>
    <edge id=":D-E.bay_0" function="internal">
        <lane id=":D-E.bay_0_0" index="0" speed="13.89" length="8.27" shape="1141.00,-8.00 1149.00,-8.00"/>
        <lane id=":D-E.bay_0_1" index="1" speed="13.89" length="8.27" shape="1141.00,-4.80 1149.00,-4.80"/>
        <lane id=":D-E.bay_0_2" index="2" speed="13.89" length="8.27" shape="1141.00,-4.80 1143.46,-4.30 1145.00,-3.20 1146.54,-2.10 1149.00,-1.60"/>
    </edge>
    <edge id=":E_0" function="internal">
        <lane id=":E_0_0" index="0" speed="9.11" length="18.71" shape="1218.40,19.60 1217.67,14.53 1215.50,10.90 1211.88,8.72 1206.80,8.00"/>
    </edge>
    <edge id=":E_1" function="internal">
        <lane id=":E_1_0" index="0" speed="13.89" length="39.20" shape="1218.40,19.60 1218.40,-19.60"/>
    </edge>
    <edge id=":E_2" function="internal">
        <lane id=":E_2_0" index="0" speed="11.28" length="7.10" shape="1218.40,19.60 1219.10,12.54"/>
    </edge>
    <edge id=":E_14" function="internal">
        <lane id=":E_14_0" index="0" speed="11.28" length="22.11" shape="1219.10,12.54 1219.33,10.33 1222.10,3.70 1226.72,-0.27 1233.20,-1.60"/>
    </edge>
    <edge id=":E_3" function="internal">
        <lane id=":E_3_0" index="0" speed="9.11" length="18.71" shape="1233.20,8.00 1228.12,8.73 1224.50,10.90 1222.32,14.53 1221.60,19.60"/>
    </edge>
    <edge id=":E_4" function="internal">
        <lane id=":E_4_0" index="0" speed="13.89" length="26.40" shape="1233.20,8.00 1206.80,8.00"/>
        <lane id=":E_4_1" index="1" speed="13.89" length="26.40" shape="1233.20,4.80 1206.80,4.80"/>
    </edge>
    <edge id=":E_6" function="internal">
        <lane id=":E_6_0" index="0" speed="11.28" length="5.60" shape="1233.20,1.60 1227.71,0.48"/>
    </edge>
    <edge id=":E_15" function="internal">
        <lane id=":E_15_0" index="0" speed="11.28" length="23.61" shape="1227.71,0.48 1226.73,0.27 1222.10,-3.70 1219.33,-10.33 1218.40,-19.60"/>
    </edge>
    <edge id=":E_7" function="internal">
        <lane id=":E_7_0" index="0" speed="9.70" length="21.35" shape="1221.60,-19.60 1222.33,-13.13 1224.50,-8.50 1228.12,-5.72 1233.20,-4.80"/>
    </edge>
    <edge id=":E_8" function="internal">
        <lane id=":E_8_0" index="0" speed="13.89" length="39.20" shape="1221.60,-19.60 1221.60,19.60"/>
    </edge>
    <edge id=":E_9" function="internal">
        <lane id=":E_9_0" index="0" speed="11.78" length="8.15" shape="1221.60,-19.60 1220.90,-11.48"/>
    </edge>
    <edge id=":E_16" function="internal">
        <lane id=":E_16_0" index="0" speed="11.78" length="23.84" shape="1220.90,-11.48 1220.67,-8.93 1217.90,-1.30 1213.28,3.27 1206.80,4.80"/>
    </edge>
    <edge id=":E_10" function="internal">
        <lane id=":E_10_0" index="0" speed="9.11" length="18.71" shape="1206.80,-8.00 1211.88,-8.73 1215.50,-10.90 1217.68,-14.53 1218.40,-19.60"/>
    </edge>
    <edge id=":E_11" function="internal">
        <lane id=":E_11_0" index="0" speed="13.89" length="26.64" shape="1206.80,-8.00 1215.13,-7.50 1221.24,-6.40 1226.73,-5.30 1233.20,-4.80"/>
        <lane id=":E_11_1" index="1" speed="13.89" length="26.64" shape="1206.80,-4.80 1215.13,-4.30 1221.24,-3.20 1226.73,-2.10 1233.20,-1.60"/>
    </edge>
    <edge id=":E_13" function="internal">
        <lane id=":E_13_0" index="0" speed="11.28" length="10.43" shape="1206.80,-1.60 1213.27,-0.27 1216.17,2.21"/>
    </edge>
    <edge id=":E_17" function="internal">
        <lane id=":E_17_0" index="0" speed="11.28" length="18.79" shape="1216.17,2.21 1217.90,3.70 1220.67,10.33 1221.60,19.60"/>
    </edge>
    <edge id=":E-D.bay_0" function="internal">
        <lane id=":E-D.bay_0_0" index="0" speed="13.89" length="8.27" shape="899.00,8.00 891.00,8.00"/>
        <lane id=":E-D.bay_0_1" index="1" speed="13.89" length="8.27" shape="899.00,4.80 891.00,4.80"/>
        <lane id=":E-D.bay_0_2" index="2" speed="13.89" length="8.27" shape="899.00,4.80 896.54,4.30 895.00,3.20 893.46,2.10 891.00,1.60"/>
    </edge>
    <edge id=":east-E.bay_0" function="internal">
        <lane id=":east-E.bay_0_0" index="0" speed="13.89" length="8.27" shape="1299.00,8.00 1291.00,8.00"/>
        <lane id=":east-E.bay_0_1" index="1" speed="13.89" length="8.27" shape="1299.00,4.80 1291.00,4.80"/>
        <lane id=":east-E.bay_0_2" index="2" speed="13.89" length="8.27" shape="1299.00,4.80 1296.54,4.30 1295.00,3.20 1293.46,2.10 1291.00,1.60"/>
    </edge>
    <edge id=":west-A.bay_0" function="internal">
        <lane id=":west-A.bay_0_0" index="0" speed="13.89" length="8.27" shape="-79.00,-8.00 -71.00,-8.00"/>
        <lane id=":west-A.bay_0_1" index="1" speed="13.89" length="8.27" shape="-79.00,-4.80 -71.00,-4.80"/>
        <lane id=":west-A.bay_0_2" index="2" speed="13.89" length="8.27" shape="-79.00,-4.80 -76.54,-4.30 -75.00,-3.20 -73.46,-2.10 -71.00,-1.60"/>
    </edge>

    <edge id="A-Anorth" from="A" to="Anorth" priority="1">
        <lane id="A-Anorth_0" index="0" speed="13.89" length="230.40" shape="1.60,19.60 1.60,250.00"/>
    </edge>
    <edge id="A-Asouth" from="A" to="Asouth" priority="1">
        <lane id="A-Asouth_0" index="0" speed="13.89" length="230.40" shape="-1.60,-19.60 -1.60,-250.00"/>
    </edge>
    <edge id="A-B" from="A" to="A-B.bay" priority="2" shape="0.00,-3.20 185.00,-3.20">
        <lane id="A-B_0" index="0" speed="13.89" length="167.80" shape="13.20,-8.00 181.00,-8.00"/>
        <lane id="A-B_1" index="1" speed="13.89" length="167.80" shape="13.20,-4.80 181.00,-4.80"/>
    </edge>
    <edge id="A-B.bay" from="A-B.bay" to="B" priority="2">
        <lane id="A-B.bay_0" index="0" speed="13.89" length="57.80" shape="189.00,-8.00 246.80,-8.00"/>
        <lane id="A-B.bay_1" index="1" speed="13.89" length="57.80" shape="189.00,-4.80 246.80,-4.80"/>
        <lane id="A-B.bay_2" index="2" speed="13.89" length="57.80" shape="189.00,-1.60 246.80,-1.60"/>
    </edge>
    <edge id="A-west" from="A" to="west" priority="2">
        <lane id="A-west_0" index="0" speed="13.89" length="336.80" shape="-13.20,4.80 -350.00,4.80"/>
        <lane id="A-west_1" index="1" speed="13.89" length="336.80" shape="-13.20,1.60 -350.00,1.60"/>
    </edge>
    <edge id="Anorth-A" from="Anorth" to="A" priority="1">
        <lane id="Anorth-A_0" index="0" speed="13.89" length="230.40" shape="-1.60,250.00 -1.60,19.60"/>
    </edge>
    <edge id="Asouth-A" from="Asouth" to="A" priority="1">
        <lane id="Asouth-A_0" index="0" speed="13.89" length="230.40" shape="1.60,-250.00 1.60,-19.60"/>
    </edge>
    <edge id="B-A" from="B" to="B-A.bay" priority="2" shape="260.00,3.20 75.00,3.20">
        <lane id="B-A_0" index="0" speed="13.89" length="167.80" shape="246.80,8.00 79.00,8.00"/>
        <lane id="B-A_1" index="1" speed="13.89" length="167.80" shape="246.80,4.80 79.00,4.80"/>
    </edge>
    <edge id="B-A.bay" from="B-A.bay" to="A" priority="2">
        <lane id="B-A.bay_0" index="0" speed="13.89" length="57.80" shape="71.00,8.00 13.20,8.00"/>
        <lane id="B-A.bay_1" index="1" speed="13.89" length="57.80" shape="71.00,4.80 13.20,4.80"/>
        <lane id="B-A.bay_2" index="2" speed="13.89" length="57.80" shape="71.00,1.60 13.20,1.60"/>
    </edge>
    <edge id="B-Bnorth" from="B" to="Bnorth" priority="1">
        <lane id="B-Bnorth_0" index="0" speed="13.89" length="230.40" shape="261.60,19.60 261.60,250.00"/>
    </edge>
    <edge id="B-Bsouth" from="B" to="Bsouth" priority="1">
        <lane id="B-Bsouth_0" index="0" speed="13.89" length="230.40" shape="258.40,-19.60 258.40,-250.00"/>
    </edge>
    <edge id="B-C" from="B" to="B-C.bay" priority="2" shape="260.00,-3.20 525.00,-3.20">
        <lane id="B-C_0" index="0" speed="13.89" length="247.80" shape="273.20,-8.00 521.00,-8.00"/>
        <lane id="B-C_1" index="1" speed="13.89" length="247.80" shape="273.20,-4.80 521.00,-4.80"/>
    </edge>
    <edge id="B-C.bay" from="B-C.bay" to="C" priority="2">
        <lane id="B-C.bay_0" index="0" speed="13.89" length="57.80" shape="529.00,-8.00 586.80,-8.00"/>
        <lane id="B-C.bay_1" index="1" speed="13.89" length="57.80" shape="529.00,-4.80 586.80,-4.80"/>
        <lane id="B-C.bay_2" index="2" speed="13.89" length="57.80" shape="529.00,-1.60 586.80,-1.60"/>
    </edge>
    <edge id="Bnorth-B" from="Bnorth" to="B" priority="1">
        <lane id="Bnorth-B_0" index="0" speed="13.89" length="230.40" shape="258.40,250.00 258.40,19.60"/>
    </edge>
    <edge id="Bsouth-B" from="Bsouth" to="B" priority="1">
        <lane id="Bsouth-B_0" index="0" speed="13.89" length="230.40" shape="261.60,-250.00 261.60,-19.60"/>
    </edge>
    <edge id="C-B" from="C" to="C-B.bay" priority="2" shape="600.00,3.20 335.00,3.20">
        <lane id="C-B_0" index="0" speed="13.89" length="247.80" shape="586.80,8.00 339.00,8.00"/>
        <lane id="C-B_1" index="1" speed="13.89" length="247.80" shape="586.80,4.80 339.00,4.80"/>
    </edge>
    <edge id="C-B.bay" from="C-B.bay" to="B" priority="2">
        <lane id="C-B.bay_0" index="0" speed="13.89" length="57.80" shape="331.00,8.00 273.20,8.00"/>
        <lane id="C-B.bay_1" index="1" speed="13.89" length="57.80" shape="331.00,4.80 273.20,4.80"/>
        <lane id="C-B.bay_2" index="2" speed="13.89" length="57.80" shape="331.00,1.60 273.20,1.60"/>
    </edge>
    <edge id="C-Cnorth" from="C" to="Cnorth" priority="1">
        <lane id="C-Cnorth_0" index="0" speed="13.89" length="230.40" shape="601.60,19.60 601.60,250.00"/>
    </edge>
    <edge id="C-Csouth" from="C" to="Csouth" priority="1">
        <lane id="C-Csouth_0" index="0" speed="13.89" length="230.40" shape="598.40,-19.60 598.40,-250.00"/>
    </edge>
    <edge id="C-D" from="C" to="C-D.bay" priority="2" shape="600.00,-3.20 745.00,-3.20">
        <lane id="C-D_0" index="0" speed="13.89" length="127.80" shape="613.20,-8.00 741.00,-8.00"/>
        <lane id="C-D_1" index="1" speed="13.89" length="127.80" shape="613.20,-4.80 741.00,-4.80"/>
    </edge>
    <edge id="C-D.bay" from="C-D.bay" to="D" priority="2">
        <lane id="C-D.bay_0" index="0" speed="13.89" length="57.80" shape="749.00,-8.00 806.80,-8.00"/>
        <lane id="C-D.bay_1" index="1" speed="13.89" length="57.80" shape="749.00,-4.80 806.80,-4.80"/>
        <lane id="C-D.bay_2" index="2" speed="13.89" length="57.80" shape="749.00,-1.60 806.80,-1.60"/>
    </edge>
    <edge id="Cnorth-C" from="Cnorth" to="C" priority="1">
        <lane id="Cnorth-C_0" index="0" speed="13.89" length="230.40" shape="598.40,250.00 598.40,19.60"/>
    </edge>
    <edge id="Csouth-C" from="Csouth" to="C" priority="1">
        <lane id="Csouth-C_0" index="0" speed="13.89" length="230.40" shape="601.60,-250.00 601.60,-19.60"/>
    </edge>
    <edge id="D-C" from="D" to="D-C.bay" priority="2" shape="820.00,3.20 675.00,3.20">
        <lane id="D-C_0" index="0" speed="13.89" length="127.80" shape="806.80,8.00 679.00,8.00"/>
        <lane id="D-C_1" index="1" speed="13.89" length="127.80" shape="806.80,4.80 679.00,4.80"/>
    </edge>
    <edge id="D-C.bay" from="D-C.bay" to="C" priority="2">
        <lane id="D-C.bay_0" index="0" speed="13.89" length="57.80" shape="671.00,8.00 613.20,8.00"/>
        <lane id="D-C.bay_1" index="1" speed="13.89" length="57.80" shape="671.00,4.80 613.20,4.80"/>
        <lane id="D-C.bay_2" index="2" speed="13.89" length="57.80" shape="671.00,1.60 613.20,1.60"/>
    </edge>
    <edge id="D-Dnorth" from="D" to="Dnorth" priority="1">
        <lane id="D-Dnorth_0" index="0" speed="13.89" length="230.40" shape="821.60,19.60 821.60,250.00"/>
    </edge>
    <edge id="D-Dsouth" from="D" to="Dsouth" priority="1">
        <lane id="D-Dsouth_0" index="0" speed="13.89" length="230.40" shape="818.40,-19.60 818.40,-250.00"/>
    </edge>
    <edge id="D-E" from="D" to="D-E.bay" priority="2" shape="820.00,-3.20 1145.00,-3.20">
        <lane id="D-E_0" index="0" speed="13.89" length="307.80" shape="833.20,-8.00 1141.00,-8.00"/>
        <lane id="D-E_1" index="1" speed="13.89" length="307.80" shape="833.20,-4.80 1141.00,-4.80"/>
    </edge>
    <edge id="D-E.bay" from="D-E.bay" to="E" priority="2">
        <lane id="D-E.bay_0" index="0" speed="13.89" length="57.80" shape="1149.00,-8.00 1206.80,-8.00"/>
        <lane id="D-E.bay_1" index="1" speed="13.89" length="57.80" shape="1149.00,-4.80 1206.80,-4.80"/>
        <lane id="D-E.bay_2" index="2" speed="13.89" length="57.80" shape="1149.00,-1.60 1206.80,-1.60"/>
    </edge>
    <edge id="Dnorth-D" from="Dnorth" to="D" priority="1">
        <lane id="Dnorth-D_0" index="0" speed="13.89" length="230.40" shape="818.40,250.00 818.40,19.60"/>
    </edge>
    <edge id="Dsouth-D" from="Dsouth" to="D" priority="1">
        <lane id="Dsouth-D_0" index="0" speed="13.89" length="230.40" shape="821.60,-250.00 821.60,-19.60"/>
    </edge>
    <edge id="E-D" from="E" to="E-D.bay" priority="2" shape="1220.00,3.20 895.00,3.20">
        <lane id="E-D_0" index="0" speed="13.89" length="307.80" shape="1206.80,8.00 899.00,8.00"/>
        <lane id="E-D_1" index="1" speed="13.89" length="307.80" shape="1206.80,4.80 899.00,4.80"/>
    </edge>
    <edge id="E-D.bay" from="E-D.bay" to="D" priority="2">
        <lane id="E-D.bay_0" index="0" speed="13.89" length="57.80" shape="891.00,8.00 833.20,8.00"/>
        <lane id="E-D.bay_1" index="1" speed="13.89" length="57.80" shape="891.00,4.80 833.20,4.80"/>
        <lane id="E-D.bay_2" index="2" speed="13.89" length="57.80" shape="891.00,1.60 833.20,1.60"/>
    </edge>
    <edge id="E-Enorth" from="E" to="Enorth" priority="1">
        <lane id="E-Enorth_0" index="0" speed="13.89" length="230.40" shape="1221.60,19.60 1221.60,250.00"/>
    </edge>
    <edge id="E-Esouth" from="E" to="Esouth" priority="1">
        <lane id="E-Esouth_0" index="0" speed="13.89" length="230.40" shape="1218.40,-19.60 1218.40,-250.00"/>
    </edge>
    <edge id="E-east" from="E" to="east" priority="2">
        <lane id="E-east_0" index="0" speed="13.89" length="336.80" shape="1233.20,-4.80 1570.00,-4.80"/>
        <lane id="E-east_1" index="1" speed="13.89" length="336.80" shape="1233.20,-1.60 1570.00,-1.60"/>
    </edge>
    <edge id="Enorth-E" from="Enorth" to="E" priority="1">
        <lane id="Enorth-E_0" index="0" speed="13.89" length="230.40" shape="1218.40,250.00 1218.40,19.60"/>
    </edge>
    <edge id="Esouth-E" from="Esouth" to="E" priority="1">
        <lane id="Esouth-E_0" index="0" speed="13.89" length="230.40" shape="1221.60,-250.00 1221.60,-19.60"/>
    </edge>
    <edge id="east-E" from="east" to="east-E.bay" priority="2" shape="1570.00,3.20 1295.00,3.20">
        <lane id="east-E_0" index="0" speed="13.89" length="271.00" shape="1570.00,8.00 1299.00,8.00"/>
        <lane id="east-E_1" index="1" speed="13.89" length="271.00" shape="1570.00,4.80 1299.00,4.80"/>
    </edge>
    <edge id="east-E.bay" from="east-E.bay" to="E" priority="2">
        <lane id="east-E.bay_0" index="0" speed="13.89" length="57.80" shape="1291.00,8.00 1233.20,8.00"/>
        <lane id="east-E.bay_1" index="1" speed="13.89" length="57.80" shape="1291.00,4.80 1233.20,4.80"/>
        <lane id="east-E.bay_2" index="2" speed="13.89" length="57.80" shape="1291.00,1.60 1233.20,1.60"/>
    </edge>
    <edge id="west-A" from="west" to="west-A.bay" priority="2" shape="-350.00,-3.20 -75.00,-3.20">
        <lane id="west-A_0" index="0" speed="13.89" length="271.00" shape="-350.00,-8.00 -79.00,-8.00"/>
        <lane id="west-A_1" index="1" speed="13.89" length="271.00" shape="-350.00,-4.80 -79.00,-4.80"/>
    </edge>
    <edge id="west-A.bay" from="west-A.bay" to="A" priority="2">
        <lane id="west-A.bay_0" index="0" speed="13.89" length="57.80" shape="-71.00,-8.00 -13.20,-8.00"/>
        <lane id="west-A.bay_1" index="1" speed="13.89" length="57.80" shape="-71.00,-4.80 -13.20,-4.80"/>
        <lane id="west-A.bay_2" index="2" speed="13.89" length="57.80" shape="-71.00,-1.60 -13.20,-1.60"/>
    </edge>

    <tlLogic id="A" type="static" programID="0" offset="0">
        <phase duration="33" state="rrrGGGgrrrGGGg"/>
        <phase duration="4"  state="rrryyygrrryyyg"/>
        <phase duration="6"  state="rrrrrrGrrrrrrG"/>
        <phase duration="4"  state="rrrrrryrrrrrry"/>
        <phase duration="3"  state="rrrrrrrrrrrrrr"/>
        <phase duration="33" state="GGgrrrrGGgrrrr"/>
        <phase duration="4"  state="yyyrrrryyyrrrr"/>
        <phase duration="3"  state="rrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="B" type="static" programID="0" offset="0">
        <phase duration="33" state="rrrGGGgrrrGGGg"/>
        <phase duration="4"  state="rrryyygrrryyyg"/>
        <phase duration="6"  state="rrrrrrGrrrrrrG"/>
        <phase duration="4"  state="rrrrrryrrrrrry"/>
        <phase duration="3"  state="rrrrrrrrrrrrrr"/>
        <phase duration="33" state="GGgrrrrGGgrrrr"/>
        <phase duration="4"  state="yyyrrrryyyrrrr"/>
        <phase duration="3"  state="rrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="C" type="static" programID="0" offset="0">
        <phase duration="33" state="rrrGGGgrrrGGGg"/>
        <phase duration="4"  state="rrryyygrrryyyg"/>
        <phase duration="6"  state="rrrrrrGrrrrrrG"/>
        <phase duration="4"  state="rrrrrryrrrrrry"/>
        <phase duration="3"  state="rrrrrrrrrrrrrr"/>
        <phase duration="33" state="GGgrrrrGGgrrrr"/>
        <phase duration="4"  state="yyyrrrryyyrrrr"/>
        <phase duration="3"  state="rrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="D" type="static" programID="0" offset="0">
        <phase duration="33" state="rrrGGGgrrrGGGg"/>
        <phase duration="4"  state="rrryyygrrryyyg"/>
        <phase duration="6"  state="rrrrrrGrrrrrrG"/>
        <phase duration="4"  state="rrrrrryrrrrrry"/>
        <phase duration="3"  state="rrrrrrrrrrrrrr"/>
        <phase duration="33" state="GGgrrrrGGgrrrr"/>
        <phase duration="4"  state="yyyrrrryyyrrrr"/>
        <phase duration="3"  state="rrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="E" type="static" programID="0" offset="0">
        <phase duration="33" state="rrrGGGgrrrGGGg"/>
        <phase duration="4"  state="rrryyygrrryyyg"/>
        <phase duration="6"  state="rrrrrrGrrrrrrG"/>
        <phase duration="4"  state="rrrrrryrrrrrry"/>
        <phase duration="3"  state="rrrrrrrrrrrrrr"/>
        <phase duration="33" state="GGgrrrrGGgrrrr"/>
        <phase duration="4"  state="yyyrrrryyyrrrr"/>
        <phase duration="3"  state="rrrrrrrrrrrrrr"/>
    </tlLogic>

    <junction id="A" type="traffic_light" x="0.00" y="0.00" incLanes="Anorth-A_0 B-A.bay_0 B-A.bay_1 B-A.bay_2 Asouth-A_0 west-A.bay_0 west-A.bay_1 west-A.bay_2" intLanes=":A_0_0 :A_1_0 :A_14_0 :A_3_0 :A_4_0 :A_4_1 :A_15_0 :A_7_0 :A_8_0 :A_16_0 :A_10_0 :A_11_0 :A_11_1 :A_17_0" shape="-3.20,19.60 3.20,19.60 3.48,16.54 4.31,14.04 5.70,12.10 7.64,10.71 10.14,9.88 13.20,9.60 13.20,-9.60 10.14,-9.88 7.64,-10.71 5.70,-12.10 4.31,-14.04 3.48,-16.54 3.20,-19.60 -3.20,-19.60 -3.48,-16.54 -4.31,-14.04 -5.70,-12.10 -7.64,-10.71 -10.14,-9.88 -13.20,-9.60 -13.20,6.40 -10.14,6.77 -7.64,7.87 -5.70,9.70 -4.31,12.27 -3.48,15.57" radius="10.00">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11100101110000" foes="11100101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110010" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="A-B.bay" type="priority" x="185.00" y="0.00" incLanes="A-B_0 A-B_1" intLanes=":A-B.bay_0_0 :A-B.bay_0_1 :A-B.bay_0_2" shape="189.00,0.00 189.00,-9.60 181.00,-9.60 181.00,-3.20 184.03,-2.37 185.97,-0.83 187.21,-0.24">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="Anorth" type="dead_end" x="0.00" y="250.00" incLanes="A-Anorth_0" intLanes="" shape="0.00,250.00 3.20,250.00 0.00,250.00"/>
    <junction id="Asouth" type="dead_end" x="0.00" y="-250.00" incLanes="A-Asouth_0" intLanes="" shape="0.00,-250.00 -3.20,-250.00 0.00,-250.00"/>
    <junction id="B" type="traffic_light" x="260.00" y="0.00" incLanes="Bnorth-B_0 C-B.bay_0 C-B.bay_1 C-B.bay_2 Bsouth-B_0 A-B.bay_0 A-B.bay_1 A-B.bay_2" intLanes=":B_0_0 :B_1_0 :B_14_0 :B_3_0 :B_4_0 :B_4_1 :B_15_0 :B_7_0 :B_8_0 :B_16_0 :B_10_0 :B_11_0 :B_11_1 :B_17_0" shape="256.80,19.60 263.20,19.60 263.48,16.54 264.31,14.04 265.70,12.10 267.64,10.71 270.14,9.88 273.20,9.60 273.20,-9.60 270.14,-9.88 267.64,-10.71 265.70,-12.10 264.31,-14.04 263.48,-16.54 263.20,-19.60 256.80,-19.60 256.52,-16.54 255.69,-14.04 254.30,-12.10 252.36,-10.71 249.86,-9.88 246.80,-9.60 246.80,9.60 249.86,9.88 252.36,10.71 254.30,12.10 255.69,14.04 256.52,16.54" radius="10.00">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11100101110000" foes="11100101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110010" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="B-A.bay" type="priority" x="75.00" y="0.00" incLanes="B-A_0 B-A_1" intLanes=":B-A.bay_0_0 :B-A.bay_0_1 :B-A.bay_0_2" shape="79.00,9.60 79.00,3.20 75.97,2.37 74.03,0.83 72.79,0.24 71.00,0.00 71.00,9.60">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="B-C.bay" type="priority" x="525.00" y="0.00" incLanes="B-C_0 B-C_1" intLanes=":B-C.bay_0_0 :B-C.bay_0_1 :B-C.bay_0_2" shape="529.00,0.00 529.00,-9.60 521.00,-9.60 521.00,-3.20 524.03,-2.37 525.97,-0.83 527.21,-0.24">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="Bnorth" type="dead_end" x="260.00" y="250.00" incLanes="B-Bnorth_0" intLanes="" shape="260.00,250.00 263.20,250.00 260.00,250.00"/>
    <junction id="Bsouth" type="dead_end" x="260.00" y="-250.00" incLanes="B-Bsouth_0" intLanes="" shape="260.00,-250.00 256.80,-250.00 260.00,-250.00"/>
    <junction id="C" type="traffic_light" x="600.00" y="0.00" incLanes="Cnorth-C_0 D-C.bay_0 D-C.bay_1 D-C.bay_2 Csouth-C_0 B-C.bay_0 B-C.bay_1 B-C.bay_2" intLanes=":C_0_0 :C_1_0 :C_14_0 :C_3_0 :C_4_0 :C_4_1 :C_15_0 :C_7_0 :C_8_0 :C_16_0 :C_10_0 :C_11_0 :C_11_1 :C_17_0" shape="596.80,19.60 603.20,19.60 603.48,16.54 604.31,14.04 605.70,12.10 607.64,10.71 610.14,9.88 613.20,9.60 613.20,-9.60 610.14,-9.88 607.64,-10.71 605.70,-12.10 604.31,-14.04 603.48,-16.54 603.20,-19.60 596.80,-19.60 596.52,-16.54 595.69,-14.04 594.30,-12.10 592.36,-10.71 589.86,-9.88 586.80,-9.60 586.80,9.60 589.86,9.88 592.36,10.71 594.30,12.10 595.69,14.04 596.52,16.54" radius="10.00">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11100101110000" foes="11100101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110010" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="C-B.bay" type="priority" x="335.00" y="0.00" incLanes="C-B_0 C-B_1" intLanes=":C-B.bay_0_0 :C-B.bay_0_1 :C-B.bay_0_2" shape="339.00,9.60 339.00,3.20 335.97,2.37 334.03,0.83 332.79,0.24 331.00,0.00 331.00,9.60">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="C-D.bay" type="priority" x="745.00" y="0.00" incLanes="C-D_0 C-D_1" intLanes=":C-D.bay_0_0 :C-D.bay_0_1 :C-D.bay_0_2" shape="749.00,0.00 749.00,-9.60 741.00,-9.60 741.00,-3.20 744.03,-2.37 745.97,-0.83 747.21,-0.24">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="Cnorth" type="dead_end" x="600.00" y="250.00" incLanes="C-Cnorth_0" intLanes="" shape="600.00,250.00 603.20,250.00 600.00,250.00"/>
    <junction id="Csouth" type="dead_end" x="600.00" y="-250.00" incLanes="C-Csouth_0" intLanes="" shape="600.00,-250.00 596.80,-250.00 600.00,-250.00"/>
    <junction id="D" type="traffic_light" x="820.00" y="0.00" incLanes="Dnorth-D_0 E-D.bay_0 E-D.bay_1 E-D.bay_2 Dsouth-D_0 C-D.bay_0 C-D.bay_1 C-D.bay_2" intLanes=":D_0_0 :D_1_0 :D_14_0 :D_3_0 :D_4_0 :D_4_1 :D_15_0 :D_7_0 :D_8_0 :D_16_0 :D_10_0 :D_11_0 :D_11_1 :D_17_0" shape="816.80,19.60 823.20,19.60 823.48,16.54 824.31,14.04 825.70,12.10 827.64,10.71 830.14,9.88 833.20,9.60 833.20,-9.60 830.14,-9.88 827.64,-10.71 825.70,-12.10 824.31,-14.04 823.48,-16.54 823.20,-19.60 816.80,-19.60 816.52,-16.54 815.69,-14.04 814.30,-12.10 812.36,-10.71 809.86,-9.88 806.80,-9.60 806.80,9.60 809.86,9.88 812.36,10.71 814.30,12.10 815.69,14.04 816.52,16.54" radius="10.00">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11100101110000" foes="11100101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110010" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="D-C.bay" type="priority" x="675.00" y="0.00" incLanes="D-C_0 D-C_1" intLanes=":D-C.bay_0_0 :D-C.bay_0_1 :D-C.bay_0_2" shape="679.00,9.60 679.00,3.20 675.97,2.37 674.03,0.83 672.79,0.24 671.00,0.00 671.00,9.60">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="D-E.bay" type="priority" x="1145.00" y="0.00" incLanes="D-E_0 D-E_1" intLanes=":D-E.bay_0_0 :D-E.bay_0_1 :D-E.bay_0_2" shape="1149.00,0.00 1149.00,-9.60 1141.00,-9.60 1141.00,-3.20 1144.03,-2.37 1145.97,-0.83 1147.21,-0.24">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="Dnorth" type="dead_end" x="820.00" y="250.00" incLanes="D-Dnorth_0" intLanes="" shape="820.00,250.00 823.20,250.00 820.00,250.00"/>
    <junction id="Dsouth" type="dead_end" x="820.00" y="-250.00" incLanes="D-Dsouth_0" intLanes="" shape="820.00,-250.00 816.80,-250.00 820.00,-250.00"/>
    <junction id="E" type="traffic_light" x="1220.00" y="0.00" incLanes="Enorth-E_0 east-E.bay_0 east-E.bay_1 east-E.bay_2 Esouth-E_0 D-E.bay_0 D-E.bay_1 D-E.bay_2" intLanes=":E_0_0 :E_1_0 :E_14_0 :E_3_0 :E_4_0 :E_4_1 :E_15_0 :E_7_0 :E_8_0 :E_16_0 :E_10_0 :E_11_0 :E_11_1 :E_17_0" shape="1216.80,19.60 1223.20,19.60 1223.48,16.54 1224.31,14.04 1225.70,12.10 1227.64,10.71 1230.14,9.88 1233.20,9.60 1233.20,-6.40 1230.14,-6.77 1227.64,-7.87 1225.70,-9.70 1224.31,-12.27 1223.48,-15.57 1223.20,-19.60 1216.80,-19.60 1216.52,-16.54 1215.69,-14.04 1214.30,-12.10 1212.36,-10.71 1209.86,-9.88 1206.80,-9.60 1206.80,9.60 1209.86,9.88 1212.36,10.71 1214.30,12.10 1215.69,14.04 1216.52,16.54" radius="10.00">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11100101110000" foes="11100101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110010" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="E-D.bay" type="priority" x="895.00" y="0.00" incLanes="E-D_0 E-D_1" intLanes=":E-D.bay_0_0 :E-D.bay_0_1 :E-D.bay_0_2" shape="899.00,9.60 899.00,3.20 895.97,2.37 894.03,0.83 892.79,0.24 891.00,0.00 891.00,9.60">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="Enorth" type="dead_end" x="1220.00" y="250.00" incLanes="E-Enorth_0" intLanes="" shape="1220.00,250.00 1223.20,250.00 1220.00,250.00"/>
    <junction id="Esouth" type="dead_end" x="1220.00" y="-250.00" incLanes="E-Esouth_0" intLanes="" shape="1220.00,-250.00 1216.80,-250.00 1220.00,-250.00"/>
    <junction id="east" type="dead_end" x="1570.00" y="0.00" incLanes="E-east_0 E-east_1" intLanes="" shape="1570.00,3.20 1570.00,-6.40 1570.00,0.00"/>
    <junction id="east-E.bay" type="priority" x="1295.00" y="0.00" incLanes="east-E_0 east-E_1" intLanes=":east-E.bay_0_0 :east-E.bay_0_1 :east-E.bay_0_2" shape="1299.00,9.60 1299.00,3.20 1295.97,2.37 1294.03,0.83 1292.79,0.24 1291.00,0.00 1291.00,9.60">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="west" type="dead_end" x="-350.00" y="0.00" incLanes="A-west_0 A-west_1" intLanes="" shape="-350.00,-3.20 -350.00,6.40 -350.00,0.00"/>
    <junction id="west-A.bay" type="priority" x="-75.00" y="0.00" incLanes="west-A_0 west-A_1" intLanes=":west-A.bay_0_0 :west-A.bay_0_1 :west-A.bay_0_2" shape="-71.00,0.00 -71.00,-9.60 -79.00,-9.60 -79.00,-3.20 -75.97,-2.37 -74.03,-0.83 -72.79,-0.24">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>

    <junction id=":A_14_0" type="internal" x="-0.90" y="11.48" incLanes=":A_2_0 Asouth-A_0" intLanes=":A_4_0 :A_4_1 :A_6_0 :A_7_0 :A_8_0 :A_11_0 :A_11_1 :A_13_0"/>
    <junction id=":A_15_0" type="internal" x="3.83" y="-2.21" incLanes=":A_6_0 west-A.bay_0 west-A.bay_1" intLanes=":A_1_0 :A_2_0 :A_8_0 :A_9_0 :A_10_0 :A_11_0 :A_11_1"/>
    <junction id=":A_16_0" type="internal" x="0.90" y="-12.54" incLanes=":A_9_0 Anorth-A_0" intLanes=":A_0_0 :A_1_0 :A_4_0 :A_4_1 :A_6_0 :A_11_0 :A_11_1 :A_13_0"/>
    <junction id=":A_17_0" type="internal" x="-7.71" y="-0.48" incLanes=":A_13_0 B-A.bay_0 B-A.bay_1" intLanes=":A_1_0 :A_2_0 :A_3_0 :A_4_0 :A_4_1 :A_8_0 :A_9_0"/>
    <junction id=":B_14_0" type="internal" x="259.10" y="11.48" incLanes=":B_2_0 Bsouth-B_0" intLanes=":B_4_0 :B_4_1 :B_6_0 :B_7_0 :B_8_0 :B_11_0 :B_11_1 :B_13_0"/>
    <junction id=":B_15_0" type="internal" x="263.83" y="-2.21" incLanes=":B_6_0 A-B.bay_0 A-B.bay_1" intLanes=":B_1_0 :B_2_0 :B_8_0 :B_9_0 :B_10_0 :B_11_0 :B_11_1"/>
    <junction id=":B_16_0" type="internal" x="260.90" y="-11.48" incLanes=":B_9_0 Bnorth-B_0" intLanes=":B_0_0 :B_1_0 :B_4_0 :B_4_1 :B_6_0 :B_11_0 :B_11_1 :B_13_0"/>
    <junction id=":B_17_0" type="internal" x="256.17" y="2.21" incLanes=":B_13_0 C-B.bay_0 C-B.bay_1" intLanes=":B_1_0 :B_2_0 :B_3_0 :B_4_0 :B_4_1 :B_8_0 :B_9_0"/>
    <junction id=":C_14_0" type="internal" x="599.10" y="11.48" incLanes=":C_2_0 Csouth-C_0" intLanes=":C_4_0 :C_4_1 :C_6_0 :C_7_0 :C_8_0 :C_11_0 :C_11_1 :C_13_0"/>
    <junction id=":C_15_0" type="internal" x="603.83" y="-2.21" incLanes=":C_6_0 B-C.bay_0 B-C.bay_1" intLanes=":C_1_0 :C_2_0 :C_8_0 :C_9_0 :C_10_0 :C_11_0 :C_11_1"/>
    <junction id=":C_16_0" type="internal" x="600.90" y="-11.48" incLanes=":C_9_0 Cnorth-C_0" intLanes=":C_0_0 :C_1_0 :C_4_0 :C_4_1 :C_6_0 :C_11_0 :C_11_1 :C_13_0"/>
    <junction id=":C_17_0" type="internal" x="596.17" y="2.21" incLanes=":C_13_0 D-C.bay_0 D-C.bay_1" intLanes=":C_1_0 :C_2_0 :C_3_0 :C_4_0 :C_4_1 :C_8_0 :C_9_0"/>
    <junction id=":D_14_0" type="internal" x="819.10" y="11.48" incLanes=":D_2_0 Dsouth-D_0" intLanes=":D_4_0 :D_4_1 :D_6_0 :D_7_0 :D_8_0 :D_11_0 :D_11_1 :D_13_0"/>
    <junction id=":D_15_0" type="internal" x="823.83" y="-2.21" incLanes=":D_6_0 C-D.bay_0 C-D.bay_1" intLanes=":D_1_0 :D_2_0 :D_8_0 :D_9_0 :D_10_0 :D_11_0 :D_11_1"/>
    <junction id=":D_16_0" type="internal" x="820.90" y="-11.48" incLanes=":D_9_0 Dnorth-D_0" intLanes=":D_0_0 :D_1_0 :D_4_0 :D_4_1 :D_6_0 :D_11_0 :D_11_1 :D_13_0"/>
    <junction id=":D_17_0" type="internal" x="816.17" y="2.21" incLanes=":D_13_0 E-D.bay_0 E-D.bay_1" intLanes=":D_1_0 :D_2_0 :D_3_0 :D_4_0 :D_4_1 :D_8_0 :D_9_0"/>
    <junction id=":E_14_0" type="internal" x="1219.10" y="12.54" incLanes=":E_2_0 Esouth-E_0" intLanes=":E_4_0 :E_4_1 :E_6_0 :E_7_0 :E_8_0 :E_11_0 :E_11_1 :E_13_0"/>
    <junction id=":E_15_0" type="internal" x="1227.71" y="0.48" incLanes=":E_6_0 D-E.bay_0 D-E.bay_1" intLanes=":E_1_0 :E_2_0 :E_8_0 :E_9_0 :E_10_0 :E_11_0 :E_11_1"/>
    <junction id=":E_16_0" type="internal" x="1220.90" y="-11.48" incLanes=":E_9_0 Enorth-E_0" intLanes=":E_0_0 :E_1_0 :E_4_0 :E_4_1 :E_6_0 :E_11_0 :E_11_1 :E_13_0"/>
    <junction id=":E_17_0" type="internal" x="1216.17" y="2.21" incLanes=":E_13_0 east-E.bay_0 east-E.bay_1" intLanes=":E_1_0 :E_2_0 :E_3_0 :E_4_0 :E_4_1 :E_8_0 :E_9_0"/>

    <connection from="A-B" to="A-B.bay" fromLane="0" toLane="0" via=":A-B.bay_0_0" dir="s" state="M"/>
    <connection from="A-B" to="A-B.bay" fromLane="1" toLane="1" via=":A-B.bay_0_1" dir="s" state="M"/>
    <connection from="A-B" to="A-B.bay" fromLane="1" toLane="2" via=":A-B.bay_0_2" dir="s" state="M"/>
    <connection from="A-B.bay" to="B-Bsouth" fromLane="0" toLane="0" via=":B_10_0" tl="B" linkIndex="10" dir="r" state="O"/>
    <connection from="A-B.bay" to="B-C" fromLane="0" toLane="0" via=":B_11_0" tl="B" linkIndex="11" dir="s" state="O"/>
    <connection from="A-B.bay" to="B-C" fromLane="1" toLane="1" via=":B_11_1" tl="B" linkIndex="12" dir="s" state="O"/>
    <connection from="A-B.bay" to="B-Bnorth" fromLane="2" toLane="0" via=":B_13_0" tl="B" linkIndex="13" dir="l" state="o"/>
    <connection from="Anorth-A" to="A-west" fromLane="0" toLane="0" via=":A_0_0" tl="A" linkIndex="0" dir="r" state="o"/>
    <connection from="Anorth-A" to="A-Asouth" fromLane="0" toLane="0" via=":A_1_0" tl="A" linkIndex="1" dir="s" state="o"/>
    <connection from="Anorth-A" to="A-B" fromLane="0" toLane="1" via=":A_2_0" tl="A" linkIndex="2" dir="l" state="o"/>
    <connection from="Asouth-A" to="A-B" fromLane="0" toLane="0" via=":A_7_0" tl="A" linkIndex="7" dir="r" state="o"/>
    <connection from="Asouth-A" to="A-Anorth" fromLane="0" toLane="0" via=":A_8_0" tl="A" linkIndex="8" dir="s" state="o"/>
    <connection from="Asouth-A" to="A-west" fromLane="0" toLane="1" via=":A_9_0" tl="A" linkIndex="9" dir="l" state="o"/>
    <connection from="B-A" to="B-A.bay" fromLane="0" toLane="0" via=":B-A.bay_0_0" dir="s" state="M"/>
    <connection from="B-A" to="B-A.bay" fromLane="1" toLane="1" via=":B-A.bay_0_1" dir="s" state="M"/>
    <connection from="B-A" to="B-A.bay" fromLane="1" toLane="2" via=":B-A.bay_0_2" dir="s" state="M"/>
    <connection from="B-A.bay" to="A-Anorth" fromLane="0" toLane="0" via=":A_3_0" tl="A" linkIndex="3" dir="r" state="O"/>
    <connection from="B-A.bay" to="A-west" fromLane="0" toLane="0" via=":A_4_0" tl="A" linkIndex="4" dir="s" state="O"/>
    <connection from="B-A.bay" to="A-west" fromLane="1" toLane="1" via=":A_4_1" tl="A" linkIndex="5" dir="s" state="O"/>
    <connection from="B-A.bay" to="A-Asouth" fromLane="2" toLane="0" via=":A_6_0" tl="A" linkIndex="6" dir="l" state="o"/>
    <connection from="B-C" to="B-C.bay" fromLane="0" toLane="0" via=":B-C.bay_0_0" dir="s" state="M"/>
    <connection from="B-C" to="B-C.bay" fromLane="1" toLane="1" via=":B-C.bay_0_1" dir="s" state="M"/>
    <connection from="B-C" to="B-C.bay" fromLane="1" toLane="2" via=":B-C.bay_0_2" dir="s" state="M"/>
    <connection from="B-C.bay" to="C-Csouth" fromLane="0" toLane="0" via=":C_10_0" tl="C" linkIndex="10" dir="r" state="O"/>
    <connection from="B-C.bay" to="C-D" fromLane="0" toLane="0" via=":C_11_0" tl="C" linkIndex="11" dir="s" state="O"/>
    <connection from="B-C.bay" to="C-D" fromLane="1" toLane="1" via=":C_11_1" tl="C" linkIndex="12" dir="s" state="O"/>
    <connection from="B-C.bay" to="C-Cnorth" fromLane="2" toLane="0" via=":C_13_0" tl="C" linkIndex="13" dir="l" state="o"/>
    <connection from="Bnorth-B" to="B-A" fromLane="0" toLane="0" via=":B_0_0" tl="B" linkIndex="0" dir="r" state="o"/>
    <connection from="Bnorth-B" to="B-Bsouth" fromLane="0" toLane="0" via=":B_1_0" tl="B" linkIndex="1" dir="s" state="o"/>
    <connection from="Bnorth-B" to="B-C" fromLane="0" toLane="1" via=":B_2_0" tl="B" linkIndex="2" dir="l" state="o"/>
    <connection from="Bsouth-B" to="B-C" fromLane="0" toLane="0" via=":B_7_0" tl="B" linkIndex="7" dir="r" state="o"/>
    <connection from="Bsouth-B" to="B-Bnorth" fromLane="0" toLane="0" via=":B_8_0" tl="B" linkIndex="8" dir="s" state="o"/>
    <connection from="Bsouth-B" to="B-A" fromLane="0" toLane="1" via=":B_9_0" tl="B" linkIndex="9" dir="l" state="o"/>
    <connection from="C-B" to="C-B.bay" fromLane="0" toLane="0" via=":C-B.bay_0_0" dir="s" state="M"/>
    <connection from="C-B" to="C-B.bay" fromLane="1" toLane="1" via=":C-B.bay_0_1" dir="s" state="M"/>
    <connection from="C-B" to="C-B.bay" fromLane="1" toLane="2" via=":C-B.bay_0_2" dir="s" state="M"/>
    <connection from="C-B.bay" to="B-Bnorth" fromLane="0" toLane="0" via=":B_3_0" tl="B" linkIndex="3" dir="r" state="O"/>
    <connection from="C-B.bay" to="B-A" fromLane="0" toLane="0" via=":B_4_0" tl="B" linkIndex="4" dir="s" state="O"/>
    <connection from="C-B.bay" to="B-A" fromLane="1" toLane="1" via=":B_4_1" tl="B" linkIndex="5" dir="s" state="O"/>
    <connection from="C-B.bay" to="B-Bsouth" fromLane="2" toLane="0" via=":B_6_0" tl="B" linkIndex="6" dir="l" state="o"/>
    <connection from="C-D" to="C-D.bay" fromLane="0" toLane="0" via=":C-D.bay_0_0" dir="s" state="M"/>
    <connection from="C-D" to="C-D.bay" fromLane="1" toLane="1" via=":C-D.bay_0_1" dir="s" state="M"/>
    <connection from="C-D" to="C-D.bay" fromLane="1" toLane="2" via=":C-D.bay_0_2" dir="s" state="M"/>
    <connection from="C-D.bay" to="D-Dsouth" fromLane="0" toLane="0" via=":D_10_0" tl="D" linkIndex="10" dir="r" state="O"/>
    <connection from="C-D.bay" to="D-E" fromLane="0" toLane="0" via=":D_11_0" tl="D" linkIndex="11" dir="s" state="O"/>
    <connection from="C-D.bay" to="D-E" fromLane="1" toLane="1" via=":D_11_1" tl="D" linkIndex="12" dir="s" state="O"/>
    <connection from="C-D.bay" to="D-Dnorth" fromLane="2" toLane="0" via=":D_13_0" tl="D" linkIndex="13" dir="l" state="o"/>
    <connection from="Cnorth-C" to="C-B" fromLane="0" toLane="0" via=":C_0_0" tl="C" linkIndex="0" dir="r" state="o"/>
    <connection from="Cnorth-C" to="C-Csouth" fromLane="0" toLane="0" via=":C_1_0" tl="C" linkIndex="1" dir="s" state="o"/>
    <connection from="Cnorth-C" to="C-D" fromLane="0" toLane="1" via=":C_2_0" tl="C" linkIndex="2" dir="l" state="o"/>
    <connection from="Csouth-C" to="C-D" fromLane="0" toLane="0" via=":C_7_0" tl="C" linkIndex="7" dir="r" state="o"/>
    <connection from="Csouth-C" to="C-Cnorth" fromLane="0" toLane="0" via=":C_8_0" tl="C" linkIndex="8" dir="s" state="o"/>
    <connection from="Csouth-C" to="C-B" fromLane="0" toLane="1" via=":C_9_0" tl="C" linkIndex="9" dir="l" state="o"/>
    <connection from="D-C" to="D-C.bay" fromLane="0" toLane="0" via=":D-C.bay_0_0" dir="s" state="M"/>
    <connection from="D-C" to="D-C.bay" fromLane="1" toLane="1" via=":D-C.bay_0_1" dir="s" state="M"/>
    <connection from="D-C" to="D-C.bay" fromLane="1" toLane="2" via=":D-C.bay_0_2" dir="s" state="M"/>
    <connection from="D-C.bay" to="C-Cnorth" fromLane="0" toLane="0" via=":C_3_0" tl="C" linkIndex="3" dir="r" state="O"/>
    <connection from="D-C.bay" to="C-B" fromLane="0" toLane="0" via=":C_4_0" tl="C" linkIndex="4" dir="s" state="O"/>
    <connection from="D-C.bay" to="C-B" fromLane="1" toLane="1" via=":C_4_1" tl="C" linkIndex="5" dir="s" state="O"/>
    <connection from="D-C.bay" to="C-Csouth" fromLane="2" toLane="0" via=":C_6_0" tl="C" linkIndex="6" dir="l" state="o"/>
    <connection from="D-E" to="D-E.bay" fromLane="0" toLane="0" via=":D-E.bay_0_0" dir="s" state="M"/>
    <connection from="D-E" to="D-E.bay" fromLane="1" toLane="1" via=":D-E.bay_0_1" dir="s" state="M"/>
    <connection from="D-E" to="D-E.bay" fromLane="1" toLane="2" via=":D-E.bay_0_2" dir="s" state="M"/>
    <connection from="D-E.bay" to="E-Esouth" fromLane="0" toLane="0" via=":E_10_0" tl="E" linkIndex="10" dir="r" state="O"/>
    <connection from="D-E.bay" to="E-east" fromLane="0" toLane="0" via=":E_11_0" tl="E" linkIndex="11" dir="s" state="O"/>
    <connection from="D-E.bay" to="E-east" fromLane="1" toLane="1" via=":E_11_1" tl="E" linkIndex="12" dir="s" state="O"/>
    <connection from="D-E.bay" to="E-Enorth" fromLane="2" toLane="0" via=":E_13_0" tl="E" linkIndex="13" dir="l" state="o"/>
    <connection from="Dnorth-D" to="D-C" fromLane="0" toLane="0" via=":D_0_0" tl="D" linkIndex="0" dir="r" state="o"/>
    <connection from="Dnorth-D" to="D-Dsouth" fromLane="0" toLane="0" via=":D_1_0" tl="D" linkIndex="1" dir="s" state="o"/>
    <connection from="Dnorth-D" to="D-E" fromLane="0" toLane="1" via=":D_2_0" tl="D" linkIndex="2" dir="l" state="o"/>
    <connection from="Dsouth-D" to="D-E" fromLane="0" toLane="0" via=":D_7_0" tl="D" linkIndex="7" dir="r" state="o"/>
    <connection from="Dsouth-D" to="D-Dnorth" fromLane="0" toLane="0" via=":D_8_0" tl="D" linkIndex="8" dir="s" state="o"/>
    <connection from="Dsouth-D" to="D-C" fromLane="0" toLane="1" via=":D_9_0" tl="D" linkIndex="9" dir="l" state="o"/>
    <connection from="E-D" to="E-D.bay" fromLane="0" toLane="0" via=":E-D.bay_0_0" dir="s" state="M"/>
    <connection from="E-D" to="E-D.bay" fromLane="1" toLane="1" via=":E-D.bay_0_1" dir="s" state="M"/>
    <connection from="E-D" to="E-D.bay" fromLane="1" toLane="2" via=":E-D.bay_0_2" dir="s" state="M"/>
    <connection from="E-D.bay" to="D-Dnorth" fromLane="0" toLane="0" via=":D_3_0" tl="D" linkIndex="3" dir="r" state="O"/>
    <connection from="E-D.bay" to="D-C" fromLane="0" toLane="0" via=":D_4_0" tl="D" linkIndex="4" dir="s" state="O"/>
    <connection from="E-D.bay" to="D-C" fromLane="1" toLane="1" via=":D_4_1" tl="D" linkIndex="5" dir="s" state="O"/>
    <connection from="E-D.bay" to="D-Dsouth" fromLane="2" toLane="0" via=":D_6_0" tl="D" linkIndex="6" dir="l" state="o"/>
    <connection from="Enorth-E" to="E-D" fromLane="0" toLane="0" via=":E_0_0" tl="E" linkIndex="0" dir="r" state="o"/>
    <connection from="Enorth-E" to="E-Esouth" fromLane="0" toLane="0" via=":E_1_0" tl="E" linkIndex="1" dir="s" state="o"/>
    <connection from="Enorth-E" to="E-east" fromLane="0" toLane="1" via=":E_2_0" tl="E" linkIndex="2" dir="l" state="o"/>
    <connection from="Esouth-E" to="E-east" fromLane="0" toLane="0" via=":E_7_0" tl="E" linkIndex="7" dir="r" state="o"/>
    <connection from="Esouth-E" to="E-Enorth" fromLane="0" toLane="0" via=":E_8_0" tl="E" linkIndex="8" dir="s" state="o"/>
    <connection from="Esouth-E" to="E-D" fromLane="0" toLane="1" via=":E_9_0" tl="E" linkIndex="9" dir="l" state="o"/>
    <connection from="east-E" to="east-E.bay" fromLane="0" toLane="0" via=":east-E.bay_0_0" dir="s" state="M"/>
    <connection from="east-E" to="east-E.bay" fromLane="1" toLane="1" via=":east-E.bay_0_1" dir="s" state="M"/>
    <connection from="east-E" to="east-E.bay" fromLane="1" toLane="2" via=":east-E.bay_0_2" dir="s" state="M"/>
    <connection from="east-E.bay" to="E-Enorth" fromLane="0" toLane="0" via=":E_3_0" tl="E" linkIndex="3" dir="r" state="O"/>
    <connection from="east-E.bay" to="E-D" fromLane="0" toLane="0" via=":E_4_0" tl="E" linkIndex="4" dir="s" state="O"/>
    <connection from="east-E.bay" to="E-D" fromLane="1" toLane="1" via=":E_4_1" tl="E" linkIndex="5" dir="s" state="O"/>
    <connection from="east-E.bay" to="E-Esouth" fromLane="2" toLane="0" via=":E_6_0" tl="E" linkIndex="6" dir="l" state="o"/>
    <connection from="west-A" to="west-A.bay" fromLane="0" toLane="0" via=":west-A.bay_0_0" dir="s" state="M"/>
    <connection from="west-A" to="west-A.bay" fromLane="1" toLane="1" via=":west-A.bay_0_1" dir="s" state="M"/>
    <connection from="west-A" to="west-A.bay" fromLane="1" toLane="2" via=":west-A.bay_0_2" dir="s" state="M"/>
    <connection from="west-A.bay" to="A-Asouth" fromLane="0" toLane="0" via=":A_10_0" tl="A" linkIndex="10" dir="r" state="O"/>
    <connection from="west-A.bay" to="A-B" fromLane="0" toLane="0" via=":A_11_0" tl="A" linkIndex="11" dir="s" state="O"/>
    <connection from="west-A.bay" to="A-B" fromLane="1" toLane="1" via=":A_11_1" tl="A" linkIndex="12" dir="s" state="O"/>
    <connection from="west-A.bay" to="A-Anorth" fromLane="2" toLane="0" via=":A_13_0" tl="A" linkIndex="13" dir="l" state="o"/>

    <connection from=":A_0" to="A-west" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_1" to="A-Asouth" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_2" to="A-B" fromLane="0" toLane="1" via=":A_14_0" dir="l" state="m"/>
    <connection from=":A_14" to="A-B" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":A_3" to="A-Anorth" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_4" to="A-west" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_4" to="A-west" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A_6" to="A-Asouth" fromLane="0" toLane="0" via=":A_15_0" dir="l" state="m"/>
    <connection from=":A_15" to="A-Asouth" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A_7" to="A-B" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_8" to="A-Anorth" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_9" to="A-west" fromLane="0" toLane="1" via=":A_16_0" dir="l" state="m"/>
    <connection from=":A_16" to="A-west" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":A_10" to="A-Asouth" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_11" to="A-B" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_11" to="A-B" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A_13" to="A-Anorth" fromLane="0" toLane="0" via=":A_17_0" dir="l" state="m"/>
    <connection from=":A_17" to="A-Anorth" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A-B.bay_0" to="A-B.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A-B.bay_0" to="A-B.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A-B.bay_0" to="A-B.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":B_0" to="B-A" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_1" to="B-Bsouth" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_2" to="B-C" fromLane="0" toLane="1" via=":B_14_0" dir="l" state="m"/>
    <connection from=":B_14" to="B-C" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":B_3" to="B-Bnorth" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_4" to="B-A" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_4" to="B-A" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_6" to="B-Bsouth" fromLane="0" toLane="0" via=":B_15_0" dir="l" state="m"/>
    <connection from=":B_15" to="B-Bsouth" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B_7" to="B-C" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_8" to="B-Bnorth" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_9" to="B-A" fromLane="0" toLane="1" via=":B_16_0" dir="l" state="m"/>
    <connection from=":B_16" to="B-A" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":B_10" to="B-Bsouth" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_11" to="B-C" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_11" to="B-C" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_13" to="B-Bnorth" fromLane="0" toLane="0" via=":B_17_0" dir="l" state="m"/>
    <connection from=":B_17" to="B-Bnorth" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B-A.bay_0" to="B-A.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B-A.bay_0" to="B-A.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B-A.bay_0" to="B-A.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":B-C.bay_0" to="B-C.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B-C.bay_0" to="B-C.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B-C.bay_0" to="B-C.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":C_0" to="C-B" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_1" to="C-Csouth" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_2" to="C-D" fromLane="0" toLane="1" via=":C_14_0" dir="l" state="m"/>
    <connection from=":C_14" to="C-D" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":C_3" to="C-Cnorth" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_4" to="C-B" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_4" to="C-B" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_6" to="C-Csouth" fromLane="0" toLane="0" via=":C_15_0" dir="l" state="m"/>
    <connection from=":C_15" to="C-Csouth" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C_7" to="C-D" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_8" to="C-Cnorth" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_9" to="C-B" fromLane="0" toLane="1" via=":C_16_0" dir="l" state="m"/>
    <connection from=":C_16" to="C-B" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":C_10" to="C-Csouth" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_11" to="C-D" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_11" to="C-D" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_13" to="C-Cnorth" fromLane="0" toLane="0" via=":C_17_0" dir="l" state="m"/>
    <connection from=":C_17" to="C-Cnorth" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C-B.bay_0" to="C-B.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C-B.bay_0" to="C-B.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C-B.bay_0" to="C-B.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":C-D.bay_0" to="C-D.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C-D.bay_0" to="C-D.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C-D.bay_0" to="C-D.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":D_0" to="D-C" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":D_1" to="D-Dsouth" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_2" to="D-E" fromLane="0" toLane="1" via=":D_14_0" dir="l" state="m"/>
    <connection from=":D_14" to="D-E" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":D_3" to="D-Dnorth" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":D_4" to="D-C" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_4" to="D-C" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":D_6" to="D-Dsouth" fromLane="0" toLane="0" via=":D_15_0" dir="l" state="m"/>
    <connection from=":D_15" to="D-Dsouth" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":D_7" to="D-E" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":D_8" to="D-Dnorth" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_9" to="D-C" fromLane="0" toLane="1" via=":D_16_0" dir="l" state="m"/>
    <connection from=":D_16" to="D-C" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":D_10" to="D-Dsouth" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":D_11" to="D-E" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_11" to="D-E" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":D_13" to="D-Dnorth" fromLane="0" toLane="0" via=":D_17_0" dir="l" state="m"/>
    <connection from=":D_17" to="D-Dnorth" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":D-C.bay_0" to="D-C.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D-C.bay_0" to="D-C.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":D-C.bay_0" to="D-C.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":D-E.bay_0" to="D-E.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D-E.bay_0" to="D-E.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":D-E.bay_0" to="D-E.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":E_0" to="E-D" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":E_1" to="E-Esouth" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":E_2" to="E-east" fromLane="0" toLane="1" via=":E_14_0" dir="l" state="m"/>
    <connection from=":E_14" to="E-east" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":E_3" to="E-Enorth" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":E_4" to="E-D" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":E_4" to="E-D" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":E_6" to="E-Esouth" fromLane="0" toLane="0" via=":E_15_0" dir="l" state="m"/>
    <connection from=":E_15" to="E-Esouth" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":E_7" to="E-east" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":E_8" to="E-Enorth" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":E_9" to="E-D" fromLane="0" toLane="1" via=":E_16_0" dir="l" state="m"/>
    <connection from=":E_16" to="E-D" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":E_10" to="E-Esouth" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":E_11" to="E-east" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":E_11" to="E-east" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":E_13" to="E-Enorth" fromLane="0" toLane="0" via=":E_17_0" dir="l" state="m"/>
    <connection from=":E_17" to="E-Enorth" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":E-D.bay_0" to="E-D.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":E-D.bay_0" to="E-D.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":E-D.bay_0" to="E-D.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":east-E.bay_0" to="east-E.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":east-E.bay_0" to="east-E.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":east-E.bay_0" to="east-E.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":west-A.bay_0" to="west-A.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":west-A.bay_0" to="west-A.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":west-A.bay_0" to="west-A.bay" fromLane="2" toLane="2" dir="s" state="M"/>

</net>
