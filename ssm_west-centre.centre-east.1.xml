<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-25T17:12:27.168168+00:00 by Eclipse SUMO libsumo 1.28.0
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
    <globalMeasures ego="west-centre.centre-east.1">
        <timeSpan values="8.800 9.200 9.600 10.000 10.400 10.800 11.200 11.600 12.000 12.400 12.800 13.200 13.600 14.000 14.400 14.800 15.200 15.600 16.000 16.400 16.800 17.200 17.600 18.000 18.400 18.800 19.200 19.600 20.000 20.400 20.800 21.200 21.600 22.000 22.400 22.800 23.200 23.600 24.000 24.400 24.800 25.200 25.600 26.000 26.400 26.800 27.200 27.600 28.000 28.400 28.800"/>
        <BRSpan values="0.000 0.819 0.819 0.365 0.365 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.295 0.295 0.010 0.010 0.274 0.274 0.000 0.000 0.000 0.000 0.000 0.000 0.944 0.944 0.074 0.074 0.000 0.000 0.000 0.000 0.673 0.673 0.000 0.000 0.000 0.000 0.000 0.000 0.718 0.718 0.000 0.000 0.722 0.722 0.000 0.000 1.049 1.049"/>
        <maxBR time="28.400" position="234.963,118.400" value="1.049"/>
        <SGAPSpan values="62.697 61.906 61.169 60.449 59.696 58.891 58.086 57.247 56.551 56.200 56.191 NA NA NA NA NA NA NA NA NA NA NA 65.824 66.572 67.309 68.116 69.074 70.113 71.164 72.157 73.020 73.818 74.616 NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA"/>
        <minSGAP time="12.800" position="51.583,118.400" value="56.191" leader="west-centre.centre-east.0"/>
        <TGAPSpan values="5.122 5.197 5.280 5.284 5.286 5.213 5.141 4.995 4.865 4.758 4.683 NA NA NA NA NA NA NA NA NA NA NA 5.482 5.532 5.581 5.830 6.109 6.217 6.327 6.236 6.140 6.206 6.273 NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA"/>
        <minTGAP time="12.800" position="51.583,118.400" value="4.683" leader="west-centre.centre-east.0"/>
    </globalMeasures>
</SSMLog>
