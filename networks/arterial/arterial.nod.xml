<nodes>
    <!-- Five signals, 260, 340, 220 and 400 m apart. -->
    <node id="west" x="-350" y="0"/>
    <node id="east" x="1570" y="0"/>
    <node id="A" x="0" y="0" type="traffic_light" radius="10"/>
    <node id="Anorth" x="0" y="250"/>
    <node id="Asouth" x="0" y="-250"/>
    <node id="B" x="260" y="0" type="traffic_light" radius="10"/>
    <node id="Bnorth" x="260" y="250"/>
    <node id="Bsouth" x="260" y="-250"/>
    <node id="C" x="600" y="0" type="traffic_light" radius="10"/>
    <node id="Cnorth" x="600" y="250"/>
    <node id="Csouth" x="600" y="-250"/>
    <node id="D" x="820" y="0" type="traffic_light" radius="10"/>
    <node id="Dnorth" x="820" y="250"/>
    <node id="Dsouth" x="820" y="-250"/>
    <node id="E" x="1220" y="0" type="traffic_light" radius="10"/>
    <node id="Enorth" x="1220" y="250"/>
    <node id="Esouth" x="1220" y="-250"/>
</nodes>
