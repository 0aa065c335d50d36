<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-25T17:12:27.052134+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/network.net.xml"/>
        <route-files value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/routes-1.rou.xml"/>
        <additional-files value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/additional-1.add.xml,/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/regions.add.xml,/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/stop-lines.add.xml"/>
    </input>

    <output>
        <precision value="3"/>
        <queue-output value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/queues.xml"/>
        <queue-output.period value="4.800000000000001"/>
        <tripinfo-output value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/tripinfo.xml"/>
        <tripinfo-output.write-undeparted value="true"/>
        <collision-output value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/collisions.xml"/>
        <statistic-output value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/statistics.xml"/>
    </output>

    <time>
        <step-length value="0.4"/>
    </time>

    <processing>
        <step-method.ballistic value="true"/>
        <extrapolate-departpos value="true"/>
        <collision.action value="warn"/>
        <intermodal-collision.action value="warn"/>
        <collision.check-junctions value="true"/>
        <collision.mingap-factor value="0"/>
        <tls.yellow.min-decel value="0"/>
        <emergencydecel.warning-threshold value="0.000001"/>
    </processing>

    <routing>
        <device.rerouting.adaptation-interval value="0"/>
    </routing>

    <report>
        <no-warnings value="true"/>
        <error-log value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/sumo.log"/>
        <no-step-log value="true"/>
    </report>

    <emissions>
        <device.emissions.probability value="1"/>
    </emissions>

    <random_number>
        <seed value="1"/>
    </random_number>

    <gui_only>
        <gui-settings-file value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/view.xml"/>
    </gui_only>

</libsumoConfiguration>
-->

<SSMLog>
    <conflict begin="8.000" end="18.000" ego="south-centre.centre-north.2" foe="west-centre.centre-east.0">
        <minTTC time="NA" position="NA" type="NA" value="NA" speed="NA"/>
        <maxDRAC time="NA" position="NA" type="NA" value="NA" speed="NA"/>
        <PET time="13.403" position="120.700,118.400" type="17" value="1.753" speed="12.293"/>
        <minPPET time="8.000" position="120.700,118.400" type="10" value="1.783" speed="12.143"/>
        <maxMDRAC time="NA" position="NA" type="NA" value="NA" speed="NA"/>
    </conflict>
    <globalMeasures ego="south-centre.centre-north.2">
        <timeSpan values="2.000 2.400 2.800 3.200 3.600 4.000 4.400 4.800 5.200 5.600 6.000 6.400 6.800 7.200 7.600 8.000 8.400 8.800 9.200 9.600 10.000 10.400 10.800 11.200 11.600 12.000 12.400 12.800 13.200 13.600 14.000 14.400 14.800 15.200 15.600 16.000 16.400 16.800 17.200 17.600 18.000 18.400 18.800 19.200 19.600 20.000 20.400 20.800"/>
        <BRSpan values="0.000 0.001 0.000 0.000 0.000 0.000 0.000 0.952 0.000 0.878 0.000 0.057 0.000 0.975 0.000 1.221 0.000 0.508 0.000 0.591 0.000 1.103 0.000 0.917 0.000 0.635 0.000 1.135 0.201 0.010 0.000 0.000 0.229 0.555 0.000 0.000 0.000 0.105 0.000 0.000 0.893 1.124 0.000 0.000 0.000 0.000 0.000 0.000"/>
        <maxBR time="8.000" position="121.600,78.840" value="1.221"/>
        <SGAPSpan values="5.028 5.334 5.677 5.949 6.137 6.215 6.183 6.197 6.213 6.293 6.438 6.506 6.494 6.455 6.394 6.390 6.444 6.492 6.531 6.527 NA 6.444 6.423 6.427 6.453 6.437 6.377 6.341 6.406 6.585 6.882 7.040 7.005 7.028 7.162 7.254 7.270 7.294 7.345 7.289 7.099 7.005 7.056 7.144 7.247 NA NA NA"/>
        <minSGAP time="2.000" position="121.600,5.101" value="5.028" leader="south-centre.centre-north.1"/>
        <TGAPSpan values="0.436 0.463 0.482 0.493 0.505 0.497 0.494 0.511 0.501 0.522 0.508 0.514 0.504 0.516 0.506 0.526 0.513 0.525 0.512 0.522 NA 0.526 0.514 0.530 0.516 0.525 0.514 0.530 0.539 0.555 0.560 0.550 0.551 0.563 0.566 0.563 0.564 0.568 0.569 0.562 0.563 0.576 0.579 0.580 0.580 NA NA NA"/>
        <minTGAP time="2.000" position="121.600,5.101" value="0.436" leader="south-centre.centre-north.1"/>
    </globalMeasures>
</SSMLog>
