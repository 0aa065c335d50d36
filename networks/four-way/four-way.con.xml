<connections>
    <!-- The right lane turns right or goes straight on; the left lane turns left or goes straight on. -->
    <connection from="north" to="west.exit" fromLane="0" toLane="0"/>
    <connection from="north" to="south.exit" fromLane="0" toLane="0"/>
    <connection from="north" to="south.exit" fromLane="1" toLane="1"/>
    <connection from="north" to="east.exit" fromLane="1" toLane="1"/>
    <connection from="east" to="north.exit" fromLane="0" toLane="0"/>
    <connection from="east" to="west.exit" fromLane="0" toLane="0"/>
    <connection from="east" to="west.exit" fromLane="1" toLane="1"/>
    <connection from="east" to="south.exit" fromLane="1" toLane="1"/>
    <connection from="south" to="east.exit" fromLane="0" toLane="0"/>
    <connection from="south" to="north.exit" fromLane="0" toLane="0"/>
    <connection from="south" to="north.exit" fromLane="1" toLane="1"/>
    <connection from="south" to="west.exit" fromLane="1" toLane="1"/>
    <connection from="west" to="south.exit" fromLane="0" toLane="0"/>
    <connection from="west" to="east.exit" fromLane="0" toLane="0"/>
    <connection from="west" to="east.exit" fromLane="1" toLane="1"/>
    <connection from="west" to="north.exit" fromLane="1" toLane="1"/>
</connections>
