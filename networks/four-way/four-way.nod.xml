<nodes>
    <!-- The junction is 32.8 m across, which leaves arms of 400 m. -->
    <node id="centre" x="0" y="0" type="traffic_light" radius="10"/>
    <node id="north" x="0" y="416.4"/>
    <node id="east" x="416.4" y="0"/>
    <node id="south" x="0" y="-416.4"/>
    <node id="west" x="-416.4" y="0"/>
</nodes>
